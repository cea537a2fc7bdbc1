/** Real processes, with the real noble and bleno, on BlueZ's emulated controllers. */
import { hostname, userInfo } from 'node:os';
import { expect, test } from 'vitest';
import { fosam, scratchFolder, startNode, until } from '../support/process.ts';
import {
  adapterOf,
  emulatorObstacle,
  exchange,
  needs,
  neighboursOf,
  send,
  startAir,
  untilLinked,
} from './air.ts';
import { visit } from './visitor.ts';

needs(emulatorObstacle);

const LONG = { timeout: 400_000 };
const large = (label: string): string => label.padEnd(10_240, '.');

test(
  'six nodes find each other, agree on the time, deliver everything, and still do on two links each',
  LONG,
  async () => {
    const air = await startAir();
    const nodes = await Promise.all(
      [-40, -25, 0, 10, 30, 45].map((skew) => air.node('run', `--clock-skew=${skew}`)),
    );
    await untilLinked(nodes, 5);
    for (const node of nodes)
      expect(new Set((await neighboursOf(node)).map(({ address }) => address)).size).toBe(5);

    const agreed = async () =>
      (await Promise.all(nodes.map(neighboursOf)))
        .flat()
        .every(({ clockOffsetMs }) => Math.abs(clockOffsetMs ?? 1e9) < 1000);
    await until(agreed, 'one time', 200_000);

    const expected: string[][] = nodes.map(() => []);
    async function post(from: number, to: number, text: string): Promise<void> {
      expected[to].push(text);
      await send(nodes[from], nodes[to], text);
    }
    async function allArrive(): Promise<void> {
      await until(
        () => nodes.every((node, at) => node.texts().length >= expected[at].length),
        'every message',
        180_000,
      );
      expect(nodes.map((node) => node.texts().sort())).toEqual(expected.map((texts) => texts.toSorted()));
    }
    for (let n = 0; n < 100; n++)
      await post(n % 6, (n + 1 + (n % 5)) % 6, n % 11 === 0 ? large(`${n}`) : `message ${n}`);
    await allArrive();
    expect(expected.flat()).toHaveLength(100);

    for (const node of nodes) await node.call('configureRadio', { bleLinks: 2 });
    await until(async () => (await Promise.all(nodes.map(neighboursOf))).every(({ length }) => length <= 2));
    // Each has at most two of the five others for neighbours, so most of these must be relayed.
    for (let from = 0; from < 6; from++)
      for (let to = 0; to < 6; to++) if (from !== to) await post(from, to, `from ${from} to ${to}`);
    await allArrive();
    for (const node of nodes) expect((await neighboursOf(node)).length).toBeLessThanOrEqual(2);
    expect(await Promise.all(nodes.map(adapterOf))).toMatchObject(
      nodes.map(() => ({ state: 'on', restarts: 0 })),
    );
  },
);

test('traffic resumes, once only, after a neighbour, the radio or the controller is lost', LONG, async () => {
  const air = await startAir();
  const [ana, ben, doomed] = await Promise.all([air.node('run'), air.node('run'), air.node('relay')]);
  await untilLinked([ana, ben, doomed], 2);
  const texts: string[] = [];
  const talk = (text: string) => exchange(ana, ben, texts[texts.push(text) - 1]);

  const { pid: doomedRadio } = await adapterOf(doomed);
  const before = air.bytesSoFar();
  const transfers = Promise.all(['a', 'b', 'c', 'd'].map((label) => talk(large(label))));
  await until(() => air.bytesSoFar() > before + 8_000);
  doomed.child.kill('SIGKILL');
  process.kill(doomedRadio, 'SIGKILL');
  await untilLinked([ana, ben], 1);
  await transfers;

  for (const [restarts, signal] of [
    [1, 'SIGKILL'],
    [2, 'SIGSTOP'],
  ] as const) {
    const { pid, address } = await adapterOf(ana);
    process.kill(pid, signal);
    await until(async () => (await adapterOf(ana)).problem === 'failed', 'the failure to show');
    await talk(`after ${signal}`);
    const now = await adapterOf(ana);
    expect(now).toMatchObject({ state: 'on', restarts });
    expect(now.address).not.toBe(address);
    expect(() => process.kill(pid, 0)).toThrow();
  }

  ana.port.unplug();
  await until(async () => (await adapterOf(ana)).problem === 'noAdapter');
  await untilLinked([ana, ben], 0);
  expect((await ana.call('status')).radio.bluetooth).toMatchObject({
    state: 'unavailable',
    problem: 'noAdapter',
  });
  const meanwhile = talk('written while unplugged');
  await ana.port.plugIn();
  await meanwhile;
  await talk('after plugging in');

  for (const node of [ana, ben]) expect(node.texts().sort()).toEqual(texts.sort());
});

test('an @abandonware node talks to a default node, in either role', LONG, async () => {
  const air = await startAir();
  const [old, usual] = await Promise.all([air.node('run', '--ble-stack', 'abandonware'), air.node('run')]);
  await exchange(old, usual, large('across families'));
  // It serves one central, so with three neighbours it is the central of at least two.
  const relays = await Promise.all([air.node('relay'), air.node('relay')]);
  await untilLinked([old, usual, ...relays], 3);
  await exchange(old, usual, 'in a crowd');
  expect((await old.call('radio')).choices.bleStack).toBe('abandonware');
  expect(await adapterOf(old)).toMatchObject({ state: 'on', restarts: 0 });
});

test('a message crosses Bluetooth, a relay, TCP, a relay and Bluetooth', LONG, async () => {
  const [north, south] = await Promise.all([startAir(), startAir()]);
  const hub = await north.node('relay', '--listen', '127.0.0.1:0');
  const [ana, ben] = await Promise.all([
    north.node('run'),
    south.node('run'),
    south.node('relay', '--peer', hub.listen),
  ]);
  await exchange(ana, ben, 'over the bridge');
  const kinds = async (node) => (await neighboursOf(node)).map(({ kind }) => kind).sort();
  expect(await Promise.all([ana, hub, ben].map(kinds))).toEqual([['ble'], ['ble', 'tcp'], ['ble']]);
});

test('a relay with several adapters links once to each neighbour, and never to itself', LONG, async () => {
  const [north, south] = await Promise.all([startAir(), startAir()]);
  const ports = await Promise.all([north.port(), north.port(), south.port()]);
  const hub = await startNode(['relay', ...ports.flatMap(({ path }) => ['--hci-socket', path])]);
  const [ana, ben] = await Promise.all([north.node('run'), south.node('run')]);
  await exchange(ana, ben, 'through two adapters');
  await untilLinked([ana, ben], 1);
  await untilLinked([hub], 2);
  const { adapters } = (await hub.call('radio')).bluetooth;
  expect(adapters).toMatchObject(
    ports.map(({ path }) => ({ name: path, state: 'on', power: { control: 'fixed' } })),
  );
});

test.for(['stoprocent', 'abandonware'])(
  '%s gives away no lasting name, even to a device that asks',
  LONG,
  async (stack) => {
    const air = await startAir();
    const node = await air.node('relay', '--ble-stack', stack);
    const first = await until(async () => (await adapterOf(node)).address);
    const stranger = await visit(air.path);
    expect(stranger.address).toBe(first);
    expect(stranger.advertisement).toMatch(/^0201061106[0-9a-f]{32}$/);
    expect(stranger.attributes.length).toBeGreaterThan(2);
    await stranger.sendTruncatedRequest();

    const other = await air.node('relay');
    await untilLinked([node, other], 1);
    await node.call('wipe', { confirm: true });
    const second = await until(
      async () => (await adapterOf(node)).address !== first && (await adapterOf(node)).address,
    );
    await until(async () => (await neighboursOf(other)).map(({ address }) => address).join() === second);
    expect(await adapterOf(node)).toMatchObject({ restarts: 0 });

    const capture = air.capture();
    const onAir = (address: string): Buffer => Buffer.from(address.replaceAll(':', ''), 'hex').reverse();
    expect([first, second].map((address) => capture.includes(onAir(address)))).toEqual([true, true]);
    expect(air.permanentAddresses).toHaveLength(3);
    const secrets = [...air.permanentAddresses.map(onAir), hostname(), userInfo().username];
    expect(secrets.filter((secret) => capture.includes(secret))).toEqual([]);
  },
);

test('the doctor finds a working controller', async () => {
  const { path } = await (await startAir()).port();
  const { code, stdout } = await fosam([
    'doctor',
    '--json',
    '--hci-socket',
    path,
    '--profile',
    scratchFolder(),
  ]);
  expect(JSON.parse(stdout)).toMatchObject({
    ok: true,
    findings: [
      { adapter: path, problem: null, abilities: { roles: ['central', 'peripheral'] } },
      { check: 'clock' },
    ],
  });
  expect(code).toBe(0);
});

test('two link tests find each other, and report in text and in JSON', LONG, async () => {
  const air = await startAir();
  const run = async (...flags: string[]) =>
    fosam([
      'doctor',
      '--link-test',
      '--hci-socket',
      (await air.port()).path,
      '--profile',
      scratchFolder(),
      ...flags,
    ]);
  const [text, json] = await Promise.all([run(), run('--json')]);
  const { link } = JSON.parse(json.stdout);
  expect([text.code, json.code]).toEqual([0, 0]);
  expect(text.stdout).toMatch(new RegExp(`^Sending +${link.receivedKbitPerSecond} kbit/s`));
  expect(text.stdout + json.stdout).not.toMatch(/(\w\w:){5}|fosam-test/);
});
