import { expect, test } from 'vitest';
import { Messengers } from '../support/messengers.ts';

/** A chat node with room for two workers, and a neighbour that hands it packets. */
function besideNeighbour() {
  const network = new Messengers();
  const node = network.person('A', { workers: 2, slots: false });
  const neighbour = network.puppet(node);
  network.run(100);
  return {
    network,
    node,
    bring(count) {
      for (let i = 0; i < count; i++) neighbour.say({ type: 'packet', packet: network.packet() });
    },
    tried: (wanted = 'open') => node.jobs.filter(({ kind }) => kind === wanted).length,
  };
}

test('a packet after a quiet spell is tried at once, and a trickle in runs on one worker', () => {
  const { network, bring, tried } = besideNeighbour();
  bring(1);
  expect(tried()).toBe(1);
  network.run(5);

  bring(8);
  network.run(399);
  expect(tried()).toBe(1);
  network.run(1);
  expect(tried()).toBe(3);
  network.run(20);
  expect(tried()).toBe(9);

  network.run(400);
  bring(1);
  expect(tried()).toBe(10);
});

test('a long backlog is shared among the workers, with no rest until it is done', () => {
  const { network, node, bring, tried } = besideNeighbour();
  bring(40);
  expect([tried(), node.messenger.trials.backlog]).toEqual([4, 36]);
  network.run(80);
  expect(tried()).toBe(40);
});

test('trying the store with new group keys takes turns with new packets, and many keys cause one more pass', () => {
  const { network, node, bring, tried } = besideNeighbour();
  bring(100);
  network.run(1000);
  for (let i = 0; i < 20; i++) node.handle({ type: 'joined' });
  bring(1);
  network.run(10);
  expect(tried()).toBe(101);
  network.run(2000);
  expect(tried('openPost')).toBe(201);
});

test('nothing is tried before the first erasure is over, and what a lock interrupts is dropped', () => {
  const { network, node, bring, tried } = besideNeighbour();
  const sender = network.person('B');
  node.handle({ type: 'lock' });
  network.run(60_000, () => bring(0));
  const neighbour = network.puppet(node);
  const request = { to: node.card, byline: 'anonymous', body: network.body({ text: 'hello' }) };
  neighbour.say({
    type: 'packet',
    packet: network.seal(sender.card, { ...request, epoch: node.keys.oldest + 60 }),
  });
  node.delayOf = ({ kind }) => (kind === 'saveKeys' ? 500 : 50);
  node.unlock();
  network.run(549);
  expect(tried()).toBe(0);
  network.run(1);
  expect(tried()).toBe(1);
  node.handle({ type: 'lock' });
  network.run(1000);
  expect(node.chat.views.conversations()).toEqual([]);
});
