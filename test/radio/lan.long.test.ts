/** Discovery between network namespaces made here. No multicast leaves them. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { userInfo } from 'node:os';
import { expect, test } from 'vitest';
import { startNode, until } from '../support/process.ts';
import { afterwards, exchange, needs, neighboursOf, untilLinked } from './air.ts';

const ip = (words: string) => execFileSync('ip', words.split(' '));
/** The machine's own name may be so short that ciphertext holds it by chance. */
const HOST_NAME = 'laptop-of-ana';
const underHostName = ['unshare', '--uts', 'sh', '-c', `hostname ${HOST_NAME} && exec "$@"`, 'sh'];
const inside = (space: string): string[] => ['ip', 'netns', 'exec', space, ...underHostName];

needs(() => {
  if (process.platform !== 'linux' || process.getuid?.() !== 0)
    return 'Network namespaces take Linux and root.';
  if (['ip', 'tcpdump'].some((tool) => spawnSync(tool, ['-h']).error))
    return 'This takes iproute2 and tcpdump.';
  return spawnSync('unshare', ['--net', '--uts', 'true']).status === 0
    ? undefined
    : 'This machine allows no namespaces.';
});

function namespace(): string {
  const name = `fosam-${randomBytes(4).toString('hex')}`;
  ip(`netns add ${name}`);
  afterwards(() => ip(`netns delete ${name}`));
  ip(`-n ${name} link set lo up`);
  return name;
}

/** A switch with no router, as when the internet is gone. */
function network(subnet: number) {
  const hub = namespace();
  ip(`-n ${hub} link add hub type bridge`);
  ip(`-n ${hub} link set hub up`);
  return {
    plug(space: string, host: number): void {
      ip(`-n ${hub} link add port${host} type veth peer name net${subnet} netns ${space}`);
      ip(`-n ${hub} link set port${host} master hub up`);
      ip(`-n ${space} link set net${subnet} address 02:00:00:ab:0${subnet}:0${host} up`);
      ip(`-n ${space} address add 10.77.${subnet}.${host}/24 dev net${subnet}`);
    },
    async record(): Promise<() => Buffer> {
      const tcpdump = spawn('ip', [
        'netns',
        'exec',
        hub,
        ...'tcpdump -i hub --immediate-mode -U -w - ip'.split(' '),
      ]);
      afterwards(() => tcpdump.kill());
      const chunks: Buffer[] = [];
      tcpdump.stdout.on('data', (chunk) => chunks.push(chunk));
      await once(tcpdump.stderr, 'data');
      return () => Buffer.concat(chunks);
    },
  };
}

test('nodes find each other across two networks, and say nothing of who they are', {
  timeout: 300_000,
}, async () => {
  const [west, east] = [network(1), network(2)];
  const [anas, relays, bens] = [namespace(), namespace(), namespace()];
  west.plug(anas, 1);
  west.plug(relays, 2);
  east.plug(relays, 2);
  const capture = await west.record();
  const [ana, relay, ben] = await Promise.all([
    startNode(['run'], { wrapper: inside(anas) }),
    startNode(['relay', '--lan'], { wrapper: inside(relays) }),
    startNode(['run', '--lan'], { wrapper: inside(bens) }),
  ]);
  const lanOf = async (node) => (await node.call('status')).radio.lan;
  await until(() => capture().includes('_fosam'), "the relay's announcement");
  expect(await Promise.all([ana, relay, ben].map(lanOf))).toEqual(
    ['off', 'on', 'noNetwork'].map((state) => ({ state, found: 0 })),
  );

  await ana.call('configureRadio', { lan: true });
  east.plug(bens, 3);
  await exchange(ana, ben, 'by way of the relay');
  await untilLinked([ana, ben], 1);
  expect(await neighboursOf(relay)).toMatchObject([{ kind: 'lan' }, { kind: 'lan' }]);

  await until(() => capture().includes('FoSAM'), 'the link in the capture');
  const otherNetwork = Buffer.from([10, 77, 2, 2]);
  const hardwareInIpv6 = Buffer.from('000000fffeab01', 'hex');
  const secrets = [HOST_NAME, userInfo().username, otherNetwork, hardwareInIpv6];
  expect(secrets.filter((secret) => capture().includes(secret))).toEqual([]);

  // The switch overrules the flag, and a wipe takes either back.
  await relay.call('configureRadio', { lan: false });
  await untilLinked([ana, relay, ben], 0);
  await Promise.all([ana, ben].map((node) => node.call('wipe', { confirm: true })));
  for (const node of [ana, relay, ben]) expect(await lanOf(node)).toEqual({ state: 'off', found: 0 });
});
