import { expect, test } from 'vitest';
import { BOOKKEEPING_BYTES } from '../../src/core/mesh/tuning.ts';
import { TrialQueue } from '../../src/core/messenger/trial-queue.ts';
import { id, Network } from '../support/network.ts';

const COST = 512 + BOOKKEEPING_BYTES;

function flood(network, puppet, count) {
  const packets = Array.from({ length: count }, () => network.packet());
  for (const packet of packets) puppet.say({ type: 'packet', packet });
  return packets;
}
const holds = (node, packets) => packets.filter((packet) => node.mesh.store.get(id(packet))).length;

test('when the store is full, the link that brought the most loses first', () => {
  const network = new Network();
  const node = network.add({ storeBytes: 100 * COST });
  const [honest, flooder] = [network.puppet(node), network.puppet(node)];
  const few = flood(network, honest, 30);
  const many = flood(network, flooder, 5000);
  expect([holds(node, few), holds(node, many), node.mesh.store.bytes]).toEqual([30, 70, 100 * COST]);
  expect(node.mesh.traffic.drops).toEqual({ storeFull: 4930 });
  flooder.say({ type: 'announce', lane: 0, ids: [id(many[0])] });
  expect(flooder.ids('request')).toEqual([]);
});

test('reconnecting does not give a flooder a fresh share', () => {
  const network = new Network();
  const node = network.add({ storeBytes: 100 * COST });
  const few = flood(network, network.puppet(node), 30);
  for (let visit = 0; visit < 40; visit++) {
    const flooder = network.puppet(node);
    flood(network, flooder, 10);
    node.handle({ type: 'linkDown', link: flooder.link });
  }
  expect(holds(node, few)).toBe(30);
});

test('two hops from a flood, honest packets still travel in the normal lane and keep their place in the store', () => {
  const network = new Network();
  const [relay, next, far] = [0, 1, 2].map(() => network.add({ storeBytes: 2000 * COST }));
  network.connect(relay, next, { latency: 1, window: 65_536 });
  network.connect(next, far, { latency: 1, window: 65_536 });
  const [honest, flooder] = [network.puppet(relay), network.puppet(relay)];
  network.run(3000, () => flood(network, flooder, 1500));
  const sent = [];
  network.run(10_000, () => {
    flood(network, flooder, 1500);
    sent.push(...flood(network, honest, 10));
  });
  const normal = far.packets.filter(({ lane }) => lane === 0).map((arrival) => arrival.id);
  expect(normal).toEqual(expect.arrayContaining(sent.map(id)));
  expect(normal.length).toBeLessThanOrEqual(sent.length + 500);
  expect(holds(far, sent)).toBe(sent.length);
});

test('a neighbour that announces and never delivers is bounded, then dropped', () => {
  const network = new Network();
  const node = network.add();
  const teaser = network.puppet(node, { window: 1e6 });
  for (let i = 0; i < 5; i++) {
    teaser.say({
      type: 'announce',
      lane: 0,
      ids: Array.from({ length: 1000 }, () => id(network.packet({ ahead: 18 }))),
    });
  }
  network.run(32_000, () => teaser.tell());
  expect(teaser.ids('request')).toHaveLength(4096);
  expect(node.closed).toEqual(['notDelivering']);
  expect(node.mesh.traffic.drops).toEqual({ overLimit: 904, undelivered: 4096 });
});

test('having stalled once, a neighbour cannot delay the next packet', () => {
  const network = new Network();
  const node = network.add();
  const [staller, honest] = [network.puppet(node), network.puppet(node)];
  const announce = () => {
    const ids = [id(network.packet())];
    for (const puppet of [staller, honest]) puppet.say({ type: 'announce', lane: 0, ids });
  };
  announce();
  network.run(3000);
  announce();
  expect(honest.ids('request')).toHaveLength(2);
});

test('a neighbour that stops reading holds a bounded queue, then is dropped', () => {
  const network = new Network();
  const node = network.add();
  const deaf = network.puppet(node);
  deaf.reading = false;
  const ids = flood(network, network.puppet(node), 1000).map(id);
  for (let i = 0; i < 20; i++) deaf.say({ type: 'request', settled: 0, ids });
  expect(node.mesh.neighbours[0].queued).toBe(4096);
  expect(deaf.of('packet').length).toBeLessThan(10);
  network.run(32_000, () => deaf.tell());
  expect(node.closed).toContain('notReading');
});

test('trial decryption takes links in turn, and surplus last', () => {
  const queue = new TrialQueue();
  queue.push('surplus', 3, 1);
  for (const packet of ['a1', 'a2', 'a3']) queue.push(packet, 1, 0);
  for (const packet of ['b1', 'gone']) queue.push(packet, 2, 0);
  queue.retain((packet) => packet !== 'gone');
  expect(Array.from({ length: queue.length + 1 }, () => queue.shift())).toEqual([
    'a1',
    'b1',
    'a2',
    'a3',
    'surplus',
    undefined,
  ]);
});
