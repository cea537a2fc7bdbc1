import { expect, test } from 'vitest';
import { BOOKKEEPING_BYTES, FAIR_BURST_BYTES, PIPELINE_DEPTH } from '../../src/core/mesh/tuning.ts';
import { TrialQueue } from '../../src/core/messenger/trial-queue.ts';
import { id, Network } from '../support/network.ts';

const COST = 512 + BOOKKEEPING_BYTES;

function flood(network, puppet, count, shape?) {
  const packets = Array.from({ length: count }, () => network.packet(shape));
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
  flooder.say({ type: 'announce', lane: 0, ids: [id(many.at(-1))] });
  expect(flooder.ids('request')).toEqual([]);
});

test('a full store goes on relaying for a link that is past its allowance', () => {
  const network = new Network();
  const [relay, next] = [network.add({ storeBytes: 3000 * COST }), network.add()];
  network.connect(relay, next, { latency: 1, window: 65_536 });
  const busy = network.puppet(relay);
  const sent = [];
  network.run(6000, () => sent.push(...flood(network, busy, 1000)));
  network.run(1000);
  expect(relay.mesh.traffic.drops.storeFull).toBe(sent.length - 3000);
  expect(holds(next, sent)).toBe(sent.length);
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

/** A link that brings `count` packets of an hour's lifetime, and leaves after `ms`. */
function visit(network, node, count, { size = 512, ms = 0 } = {}) {
  const visitor = network.puppet(node);
  const packets = flood(network, visitor, count, { size, ahead: 118 });
  network.run(ms, () => visitor.tell());
  node.handle({ type: 'linkDown', link: visitor.link });
  return packets;
}

test.each([
  ['ten visits with 45 large packets each, at once', 0, 10, 45, 16_384],
  ['the same, a minute later', 60_000, 10, 45, 16_384],
  ['1,000 visits with one small packet each', 0, 1000, 1, 512],
])("a departed neighbour's packets outlast %s", (_name, pause, visits, count, size) => {
  const network = new Network();
  const node = network.add({ storeBytes: 2 ** 20 });
  const kept = visit(network, node, 20);
  network.run(pause);
  for (let i = 0; i < visits; i++) visit(network, node, count, { size, ms: 10 });
  expect(node.mesh.traffic.drops.storeFull).toBeGreaterThan(100);
  expect(holds(node, kept)).toBe(20);
});

test('a packet that is left between the visits of a flooder outlasts them too', () => {
  const network = new Network();
  const node = network.add({ storeBytes: 2 ** 20 });
  const kept = [];
  for (let i = 0; i < 10; i++) {
    visit(network, node, 100, { size: 16_384, ms: 4000 });
    const neighbour = network.puppet(node);
    network.run(100);
    kept.push(...flood(network, neighbour, 1, { ahead: 118 }));
    node.handle({ type: 'linkDown', link: neighbour.link });
  }
  expect(holds(node, kept)).toBe(10);
});

test('the normal lane is metered in bytes, and new links share one allowance', () => {
  const network = new Network();
  const node = network.add();
  for (let i = 0; i < 10; i++) visit(network, node, 45, { size: 16_384 });
  expect(node.packets.filter(({ lane }) => lane === 0)).toHaveLength(Math.floor(FAIR_BURST_BYTES / 16_384));
});

test('a packet that a flooder wrapped in junk is fetched again from an honest neighbour', () => {
  const network = new Network();
  const node = network.add({ storeBytes: 100 * COST });
  const [honest, flooder] = [network.puppet(node), network.puppet(node)];
  const wrapped = flood(network, flooder, 1000).at(-1);
  expect(holds(node, [wrapped])).toBe(0);
  network.run(100);
  honest.say({ type: 'announce', lane: 0, ids: [id(wrapped)] });
  expect(honest.ids('request')).toEqual([id(wrapped)]);
  honest.say({ type: 'packet', packet: wrapped });
  expect(holds(node, [wrapped])).toBe(1);
});

test('a packet that has been evicted twice is refused until there is room', () => {
  const network = new Network();
  const node = network.add({ storeBytes: 10 * COST });
  const neighbour = network.puppet(node);
  flood(network, neighbour, 10);
  const packet = network.packet({ ahead: 18 });
  for (let i = 0; i < 5; i++) neighbour.say({ type: 'packet', packet });
  expect(node.mesh.traffic).toMatchObject({ new: 12, duplicate: 3 });
  network.run(61_000, () => neighbour.tell());
  neighbour.say({ type: 'packet', packet });
  expect(holds(node, [packet])).toBe(1);
});

test.each([1, 5, 300])(
  'under a flood over %i links, a node sends the same whether packets are its own or relayed',
  (links) => {
    const heardWhen = (own) => {
      const network = new Network();
      const node = network.add({ storeBytes: 60 * COST });
      const [watcher, neighbour] = [network.puppet(node), network.puppet(node)];
      const flooders = Array.from({ length: links }, () => network.puppet(node));
      const ids = [];
      network.run(10_000, () => {
        const packet = network.packet();
        if (own) node.handle({ type: 'publish', packet });
        else neighbour.say({ type: 'packet', packet });
        ids.push(id(packet), ...flood(network, neighbour, 2).map(id));
        for (const flooder of flooders) flood(network, flooder, Math.ceil(15 / links));
      });
      watcher.say({ type: 'request', settled: 0, ids });
      network.run(1000);
      return watcher.heard;
    };
    const heard = heardWhen(true);
    expect(heard.map(({ type }) => type)).toEqual(expect.arrayContaining(['announce', 'packet', 'gone']));
    expect(heard).toEqual(heardWhen(false));
  },
);

test('a link that has closed keeps no buffer, and no packet names it for long', () => {
  const network = new Network();
  const node = network.add();
  const visitor = network.puppet(node);
  const [link] = node.mesh.neighbours;
  const ids = flood(network, visitor, 100, { ahead: 118 }).map(id);
  visitor.reading = false;
  visitor.say({ type: 'request', settled: 0, ids });
  node.handle({ type: 'linkDown', link: visitor.link });
  expect(link.uploads.filter((queue) => queue.length > 0)).toEqual([]);
  network.run(61_000);
  expect(ids.flatMap((each) => node.mesh.store.get(each).holders)).toEqual([]);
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
  expect(teaser.ids('request')).toHaveLength(PIPELINE_DEPTH.first);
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
