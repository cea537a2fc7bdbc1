/** What the tester can do to the crowd, on virtual time. */

import Conf from 'conf';
import { expect, onTestFinished, test } from 'vitest';
import { LIES } from '../../src/core/api/demo.ts';
import { IN_SYNC_MS } from '../../src/core/clock/mesh-clock.ts';
import { startRelay } from '../../src/main/demo/actor.ts';
import { Crowd } from '../../src/main/demo/crowd.ts';
import { startLiar } from '../../src/main/demo/liar.ts';
import { withDemo } from '../../src/main/demo/with-demo.ts';
import { ask } from '../../src/main/node/ask.ts';
import { NodeDriver } from '../../src/main/node/driver.ts';
import { systemClock } from '../../src/main/node/system.ts';
import { localWorker, onVirtualTime, pass, passUntil, startLocal } from '../support/local-nodes.ts';

onVirtualTime();

function gather(nodes: number): { host: NodeDriver; crowd: Crowd; agreement(): Promise<unknown> } {
  const host = new NodeDriver(systemClock(), { voteRule: 'median', storeBytes: 2 ** 20 });
  const crowd = new Crowd(host);
  crowd.add(nodes, () => startRelay('median'));
  onTestFinished(() => crowd.remove(['relay', 'liar']).then(() => host.stop()));
  return { host, crowd, agreement: () => passUntil(() => crowd.view().spreadMs <= IN_SYNC_MS, 600_000) };
}

test('the whole mesh converges at the start, after a scatter, and after a split', async () => {
  const { host, crowd, agreement } = gather(12);
  expect(crowd.view().spreadMs).toBeGreaterThan(IN_SYNC_MS);
  await agreement();

  crowd.setSplit(true);
  // The beacons of the new links would carry the old time across the scatter.
  await pass(1000);
  crowd.scatterClocks();
  const { members, links, spreadMs } = crowd.view();
  const far = new Set(members.filter(({ cutOff }) => cutOff).map(({ id }) => id));
  expect(spreadMs).toBeGreaterThan(IN_SYNC_MS);
  expect(links.filter(([a, b]) => far.has(a) !== far.has(b))).toEqual([]);
  await pass(40_000);
  expect([far.size, host.neighbours().length]).toEqual([6, 6]);

  crowd.setSplit(false);
  await passUntil(() => host.neighbours().length === 12);
  await agreement();
});

test('each kind of liar is seen for what it is, and leaves with its links', async () => {
  const { host, crowd } = gather(8);
  for (const lie of LIES) crowd.add(1, () => startLiar(lie));
  await pass(11_000);
  expect(
    host
      .neighbours()
      .slice(8)
      .map(({ clock }) => clock),
  ).toEqual(['voting', 'voting', 'frozen', 'tooFar']);

  await crowd.remove(['liar']);
  await crowd.remove(['relay'], 3);
  await pass(1000);
  expect(host.neighbours().map(({ address }) => address)).toEqual([1, 2, 3, 4, 5].map((id) => `sim-${id}`));
  expect(crowd.view().links).toHaveLength(10);
});

test('the mark of the demo goes up before its first event, and a wipe ends it', async () => {
  const real = await startLocal();
  const node = withDemo(real.running, {
    settingsFile: (file) => new Conf(file),
    spawnWorker: () => localWorker(),
  });
  onTestFinished(node.stop);
  const heard = [];
  node.subscribe((event) => heard.push(event));

  // Asked twice, as by a double click.
  await Promise.all([ask(node, 'startDemo', { nodes: 0 }), ask(node, 'startDemo', { nodes: 0 })]);
  expect(heard).toMatchObject([{ event: 'demo', demo: { running: true } }, { event: 'nodeSwapped' }]);
  expect(await ask(node, 'profile', {})).toMatchObject({ phase: 'open' });
  await pass(1000);
  expect(heard.filter(({ event }) => event === 'status')).toHaveLength(1);

  await ask(node, 'wipe', { confirm: true });
  await passUntil(async () => !(await ask(node, 'demo', {})).running);
  expect(await ask(node, 'profile', {})).toEqual({ phase: 'new' });
  expect(heard).toContainEqual({ event: 'wiped', by: 'self' });
});
