import { describe, expect, test } from 'vitest';
import { readId } from '../../src/core/mesh/packet-id.ts';
import { utf8 } from '../../src/core/util/bytes.ts';
import { id, Network } from '../support/network.ts';

const publish = (node, packet) => node.handle({ type: 'publish', packet });

/** Past the start-up in which old packets are still carried. */
function settled(count, options) {
  const network = new Network();
  const nodes = Array.from({ length: count }, () => network.add(options));
  network.run(60_000);
  return [network, ...nodes];
}

test('every node of a mesh with loops receives every packet exactly once', () => {
  const [network, ...nodes] = settled(8);
  for (const [i, node] of nodes.entries())
    for (const step of [1, 3]) network.connect(node, nodes[(i + step) % 8]);
  const packets = Array.from({ length: 40 }, (_, i) => network.packet({ size: i % 10 ? 512 : 16_384 }));
  for (const packet of packets) publish(nodes[0], packet);
  network.run(3000);
  for (const node of nodes.slice(1)) {
    expect(node.packets.map((arrival) => arrival.id).sort()).toEqual(packets.map(id).sort());
    expect(node.mesh.traffic.packetsIn).toBe(40);
  }
  expect(nodes[0].taken.sort()).toEqual(packets.map(id).sort());
});

test('a newcomer is offered all that has not expired, however much that is', () => {
  const [network, relay, late] = settled(2);
  const lasting = Array.from({ length: 5000 }, () => network.packet({ ahead: 18 }));
  for (const packet of [network.packet(), ...lasting]) publish(relay, packet);
  network.run(180_000);
  network.connect(relay, late, { window: 65_536 });
  network.run(10_000);
  expect(late.packets.map((arrival) => arrival.id).sort()).toEqual(lasting.map(id).sort());
  expect(late.mesh.traffic.drops).toEqual({});
});

test('to a neighbour of version 1 a node lists its store, less what that neighbour listed first', () => {
  const [network, node] = settled(1);
  const packets = Array.from({ length: 300 }, () => network.packet());
  for (const packet of packets) publish(node, packet);
  network.run(200);
  const neighbour = network.puppet(node, { hello: false });
  neighbour.say({ type: 'hello', version: 1, nonce: 2 ** 48 - 1 });
  neighbour.say({ type: 'announce', lane: 0, ids: packets.slice(100).map(id) });
  neighbour.say({ type: 'differ', range: { start: 0, digits: 6 }, parts: 1 });
  network.run(300);
  expect(neighbour.ids('announce')).toEqual(packets.slice(0, 100).map(id).sort());
  expect(new Set(neighbour.heard.map(({ type }) => type))).toEqual(new Set(['hello', 'clock', 'announce']));
  expect(node.mesh.traffic.drops).toEqual({ unknownFrame: 1 });
});

test('a node that listens first still offers its store to a neighbour that has nothing to list', () => {
  const [network, node] = settled(1);
  for (let i = 0; i < 100; i++) publish(node, network.packet());
  network.run(200);
  const neighbour = network.puppet(node, { hello: false });
  neighbour.say({ type: 'hello', version: 1, nonce: 2 ** 48 - 1 });
  expect(neighbour.ids('announce')).toEqual([]);
  network.run(1500);
  expect(neighbour.ids('announce')).toHaveLength(100);
});

test('ids that differ in a single byte stay distinct', () => {
  const bytes = new Uint8Array(16);
  const ids = Array.from(bytes, (_, at) => [readId(bytes, 0), readId(bytes.with(at, 1), 0)]).flat();
  expect(new Set(ids).size).toBe(17);
});

test('a packet is carried through the epoch after its target, and no longer', () => {
  const [network, node] = settled(1);
  publish(node, network.packet());
  network.run(59_900);
  expect(node.mesh.store.count).toBe(1);
  network.run(1100);
  expect([node.mesh.store.count, node.mesh.store.bytes]).toEqual([0, 0]);
});

test('own packets share a batch with relayed ones, in the order of their ids', () => {
  const [network, node] = settled(1);
  const [source, watcher] = [network.puppet(node), network.puppet(node)];
  const packets = Array.from({ length: 10 }, () => network.packet());
  for (const packet of packets.slice(0, 5)) publish(node, packet);
  for (const packet of packets.slice(5)) source.say({ type: 'packet', packet });
  network.run(100);
  expect(watcher.of('announce').map(({ ids }) => ids)).toEqual([packets.map(id).sort()]);
  expect(source.ids('announce')).toEqual(packets.slice(0, 5).map(id).sort());
});

test('a packet is asked of one neighbour, and of another when that one stalls, leaves or has lost it', () => {
  for (const how of ['stalls', 'leaves', 'lost it']) {
    const [network, node] = settled(1);
    const [first, second] = [network.puppet(node), network.puppet(node)];
    const ids = [id(network.packet())];
    for (const puppet of [first, second]) puppet.say({ type: 'announce', lane: 0, ids });
    network.run(1500);
    expect([first.ids('request'), second.ids('request')]).toEqual([ids, []]);
    if (how === 'leaves') node.handle({ type: 'linkDown', link: first.link });
    if (how === 'lost it') first.say({ type: 'gone', ids });
    network.run(how === 'stalls' ? 2000 : 600);
    expect(second.ids('request')).toEqual(ids);
  }
});

test('a beacon jumps the queue and is stamped as it leaves', () => {
  const [network, node] = settled(1);
  const slow = network.puppet(node, { window: 100 });
  const packets = Array.from({ length: 5 }, () => network.packet());
  for (const packet of packets) publish(node, packet);
  network.run(200);
  slow.reading = false;
  slow.say({ type: 'request', settled: 5, ids: packets.map(id) });
  network.run(9000);
  slow.heard.length = 0;
  node.handle({ type: 'sent', link: slow.link, bytes: 515 });
  expect(slow.heard.map(({ type }) => type)).toEqual(['clock', 'packet']);
  expect(slow.heard[0].time).toBe(node.meshTime());
});

describe('bad input', () => {
  test('damaged frames and packets are counted, and the link carries on', () => {
    const [network, node] = settled(1);
    const neighbour = network.puppet(node);
    const good = network.packet({ ahead: 160 });
    neighbour.write(Uint8Array.of(0, 3, 2, 0, 9));
    neighbour.write(Uint8Array.of(0, 1, 200));
    const bad = [
      good.subarray(1),
      good.with(0, 2),
      network.packet({ ahead: 161 }),
      network.packet({ ahead: -2 }),
    ];
    for (const packet of [...bad, good, good]) neighbour.say({ type: 'packet', packet });
    expect(node.mesh.traffic).toMatchObject({
      drops: { malformedFrame: 1, unknownFrame: 1, malformedPacket: 2, tooFarAhead: 1 },
      expired: 1,
      new: 1,
      duplicate: 1,
    });
    expect(node.closed).toEqual([]);
  });

  test('ids that are expired or too far ahead are not requested', () => {
    const [network, node] = settled(1);
    const neighbour = network.puppet(node);
    const ids = [-2, -1, 160, 161].map((ahead) => id(network.packet({ ahead })));
    neighbour.say({ type: 'announce', lane: 0, ids });
    expect(neighbour.ids('request')).toEqual(ids.slice(1, 3));
  });

  test('another protocol, lost framing, silence and a link to oneself each end the link', () => {
    const [network, node] = settled(1);
    network.puppet(node, { hello: false }).write(utf8('\0\x05GET /'));
    network.puppet(node).write(Uint8Array.of(255, 255));
    network.puppet(node);
    network.connect(node, node);
    network.run(18_000);
    expect(node.closed).toEqual(['notFosam', 'badFrame', 'self', 'self', 'silent']);
    expect(node.mesh.neighbours).toEqual([]);
  });
});

test('who holds a packet is remembered until it has been passed on, and no longer', () => {
  const [network, node] = settled(1);
  const [first, second] = [network.puppet(node), network.puppet(node)];
  const talk = () => [first, second].map((each) => each.tell());
  network.run(5000, talk);
  const packet = network.packet({ ahead: 18 });
  first.say({ type: 'packet', packet });
  second.say({ type: 'announce', lane: 0, ids: [id(packet)] });
  const holders = () => node.mesh.store.get(id(packet)).holders.map((link) => link.id);
  node.mesh.store.expire(0);
  expect(holders()).toEqual([first.link, second.link]);
  network.run(35_000, talk);
  expect([holders(), first.ids('announce'), second.ids('announce')]).toEqual([[], [], []]);
});
