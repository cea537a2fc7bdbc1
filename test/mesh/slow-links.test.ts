import { describe, expect, test } from 'vitest';
import { encodeFrame } from '../../src/core/mesh/frames.ts';
import { readId } from '../../src/core/mesh/packet-id.ts';
import { MAX_WANTS, PIPELINE_DEPTH } from '../../src/core/mesh/tuning.ts';
import { chunks, concat } from '../../src/core/util/bytes.ts';
import { id, Network } from '../support/network.ts';

describe('a packet that two neighbours offer', () => {
  /** The first neighbour writes `stream(packets)` at `rate` bytes a second. */
  function trickle({ rate, stream = frames, count = 1, seconds = 60 }) {
    const network = new Network();
    const node = network.add();
    const [slow, other] = [network.puppet(node), network.puppet(node)];
    const packets = Array.from({ length: count }, () => network.packet({ size: 16_384, ahead: 18 }));
    for (const each of [slow, other]) each.say({ type: 'announce', lane: 0, ids: packets.map(id) });
    const pieces = chunks(stream(packets, network), rate);
    network.run(1000 * seconds, () => {
      other.tell();
      if (pieces.length > 0) slow.write(pieces.shift());
      else slow.tell();
    });
    const movedAt = other.of('request').flatMap(({ ids, at }) => ids.map(() => at / 1000));
    return { node, movedAt };
  }
  const frames = (packets) => concat(...packets.map((packet) => encodeFrame({ type: 'packet', packet })));

  test.each([4000, 1000, 512])('is not asked of the second while it arrives at %i bytes a second', (rate) => {
    const { node, movedAt } = trickle({ rate });
    expect([node.packets.length, movedAt, node.closed]).toEqual([1, [], []]);
  });

  test('is asked of the second within seconds if the first only trickles', () => {
    expect(trickle({ rate: 20 }).movedAt[0]).toBeLessThanOrEqual(4);
  });

  test('or stops halfway', () => {
    const stream = (packets) => frames(packets).subarray(0, 8000);
    const { movedAt } = trickle({ rate: 8000, stream, seconds: 25 });
    expect(movedAt[0]).toBeLessThanOrEqual(20);
  });

  test('a stream of other packets holds one request for one frame, and the rest for 8 s', () => {
    const stream = (_, network) => frames([0, 1, 2].map(() => network.packet({ size: 16_384 })));
    const { node, movedAt } = trickle({ rate: 512, stream, count: 3, seconds: 38 });
    expect(movedAt).toEqual([9, 9, 32]);
    expect(node.closed).toEqual(['notDelivering']);
  });
});

test('a neighbour that reads a large packet slowly is kept', () => {
  const network = new Network();
  const node = network.add();
  const slow = network.puppet(node);
  const packet = network.packet({ size: 16_384, ahead: 18 });
  node.handle({ type: 'publish', packet });
  network.run(1000);
  slow.reading = false;
  slow.say({ type: 'request', settled: 1, ids: [id(packet)] });
  network.run(31_500, () => slow.tell());
  expect(node.closed).toEqual([]);
  network.run(5000, () => slow.tell());
  expect(node.closed).toEqual(['notReading']);
});

test('offers wait for the neighbour that has room, and the newest is asked for first', () => {
  const network = new Network();
  const node = network.add();
  const [slow, quick] = [network.puppet(node), network.puppet(node)];
  const packets = Array.from({ length: PIPELINE_DEPTH.first + 3 }, () => network.packet());
  const ids = packets.map(id);
  for (const each of ids) slow.say({ type: 'announce', lane: 0, ids: [each] });
  expect(slow.ids('request')).toEqual(ids.slice(0, -3));
  quick.say({ type: 'announce', lane: 0, ids: [ids.at(-2)] });
  expect(quick.ids('request')).toEqual([ids.at(-2)]);
  slow.say({ type: 'packet', packet: packets[0] });
  expect(slow.ids('request').slice(-2)).toEqual([ids.at(-1), ids.at(-3)]);
});

test('a distant neighbour is not mistaken for a busy one', () => {
  const network = new Network();
  const [near, far] = [network.add(), network.add()];
  network.connect(near, far, { latency: 500, window: 2 ** 20 });
  for (let i = 0; i < 400; i++) near.handle({ type: 'publish', packet: network.packet() });
  network.run(9000);
  expect(far.packets).toHaveLength(400);
});

test('however many links announce, the wants are bounded and each link keeps some room', () => {
  const network = new Network();
  const node = network.add();
  const bytes = network.packet().slice(1, 17);
  const counter = new DataView(bytes.buffer);
  const madeUp = () => {
    counter.setUint32(12, counter.getUint32(12) + 1);
    return readId(bytes, 0);
  };
  for (let i = 0; i < 20; i++) {
    const teaser = network.puppet(node);
    for (const _ of [0, 1])
      teaser.say({ type: 'announce', lane: 0, ids: Array.from({ length: 2000 }, madeUp) });
  }
  expect(20 * 4000 - node.mesh.traffic.drops.overLimit).toBeLessThanOrEqual(MAX_WANTS + 4 * 256);
  const honest = network.puppet(node);
  honest.say({ type: 'announce', lane: 0, ids: [madeUp()] });
  expect(honest.ids('request')).toHaveLength(1);
});
