import { expect, test, vi } from 'vitest';
import { targetEpoch } from '../../src/core/clock/epoch.ts';
import { dummyPacket } from '../../src/core/crypto/dummy.ts';
import { encodeFrame } from '../../src/core/mesh/frames.ts';
import { onVirtualTime, passUntil, startLocal } from '../support/local-nodes.ts';
import { seededRandom } from '../support/seeded.ts';

onVirtualTime();

/** A chat node with room for two workers, and a neighbour that hands it packets while the clock stands still. */
async function besideNeighbour() {
  const node = await startLocal({ name: 'A', workers: 2 });
  const random = seededRandom('trials');
  const { mesh } = node.service;
  const say = (frame) => mesh.handle({ type: 'received', link: 1, bytes: encodeFrame(frame) });
  mesh.handle({ type: 'linkUp', link: 1, window: 1024 });
  say({ type: 'hello', version: 1, nonce: 1 });
  const posted = vi.spyOn(node.workers[0], 'postMessage');
  return {
    node,
    bring(count) {
      for (let i = 0; i < count; i++)
        say({ type: 'packet', packet: dummyPacket(targetEpoch(Date.now(), 60), random) });
    },
    triedByFirst: () => posted.mock.calls.filter(([job]) => job.method === 'open').length,
    /** Waits, with the clock stopped, until no packet waits and the last has been answered. */
    async caughtUp() {
      await passUntil(async () => (await node.call('monitor')).traffic.backlog === 0, 0);
      for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
    },
  };
}

test('a packet after a quiet spell is tried at once, and a trickle in runs on one worker', async () => {
  const { node, bring, triedByFirst, caughtUp } = await besideNeighbour();
  bring(1);
  expect(triedByFirst()).toBe(1);
  await caughtUp();

  bring(8);
  vi.advanceTimersByTime(399);
  expect(triedByFirst()).toBe(1);
  vi.advanceTimersByTime(1);
  await caughtUp();
  expect([triedByFirst(), node.workers.length]).toEqual([9, 1]);

  vi.advanceTimersByTime(400);
  bring(1);
  expect(triedByFirst()).toBe(10);
});

test('a long backlog is shared among the workers, with no rest until it is done', async () => {
  const { node, bring, triedByFirst, caughtUp } = await besideNeighbour();
  bring(40);
  await caughtUp();
  expect(node.workers).toHaveLength(2);
  expect(triedByFirst()).toBeLessThan(35);
});
