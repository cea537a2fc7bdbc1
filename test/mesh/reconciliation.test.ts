import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { epochAt } from '../../src/core/clock/epoch.ts';
import { encodeHeader } from '../../src/core/formats/packet.ts';
import { decodeFrame, encodeFrame } from '../../src/core/mesh/frames.ts';
import { epochOfId, writeId } from '../../src/core/mesh/packet-id.ts';
import { partOf, topRanges } from '../../src/core/mesh/ranges.ts';
import { concat, fromHex, toHex, uint } from '../../src/core/util/bytes.ts';
import { id, Network, START } from '../support/network.ts';
import { quick } from '../support/seeded.ts';

/** Distinct packets, spread over `epochs` epochs from `ahead` on. Cheaper to make than random ones. */
function numbered(count, { from = 0, ahead = 10, epochs = 1 } = {}) {
  return Array.from({ length: count }, (_, i) => {
    const packet = new Uint8Array(512);
    packet.set(encodeHeader(epochAt(START) + ahead + (i % epochs), uint(4, from + i)));
    return packet;
  });
}

/** Nodes that each hold their list of packets, past the start-up in which old packets are still carried. */
function holding(lists, { seed = 1, skews = [] } = {}) {
  const network = new Network(seed);
  const nodes = lists.map((_, i) => network.add({ skew: skews[i] ?? 0 }));
  network.run(40_000);
  for (const [i, node] of nodes.entries())
    for (const packet of lists[i]) node.handle({ type: 'publish', packet });
  network.run(200);
  return [network, ...nodes];
}

const bytesBetween = (a, b) => a.mesh.traffic.bytesIn + b.mesh.traffic.bytesIn;
const arrivals = (node) => node.packets.map((arrival) => arrival.id).sort();

test.each([1, 120])('two who hold the same 10,000 packets of %i epochs find out in 300 bytes', (epochs) => {
  const packets = numbered(10_000, { epochs });
  const [network, a, b] = holding([packets, packets]);
  network.connect(a, b);
  network.run(3000);
  expect(bytesBetween(a, b)).toBeLessThan(300);
});

test('each packet that differs among 5,000 costs well under a kilobyte more', () => {
  const shared = numbered(5000, { epochs: 10 });
  const [onlyA, onlyB] = [5000, 6000].map((from) => numbered(5, { from, epochs: 5 }));
  const [network, a, b] = holding([shared.concat(onlyA), shared.concat(onlyB)]);
  network.connect(a, b);
  network.run(3000);
  expect([arrivals(a), arrivals(b)]).toEqual([onlyB.map(id).sort(), onlyA.map(id).sort()]);
  expect(bytesBetween(a, b) - 10 * 512).toBeLessThan(10 * 500);
});

test('whatever two nodes hold, and whatever comes meanwhile, each gets the rest exactly once', () => {
  const share = fc.record({ count: fc.nat(300), epochs: fc.constantFrom(1, 3, 150) });
  fc.assert(
    fc.property(fc.tuple(share, share, share), fc.nat(99), (shares, seed) => {
      const [both, onlyA, onlyB] = shares.map(({ count, epochs }, i) =>
        numbered(count, { from: 1000 * i, epochs }),
      );
      const [network, a, b] = holding([both.concat(onlyA), both.concat(onlyB)], { seed });
      network.connect(a, b);
      const meanwhile = numbered(10, { from: 5000, epochs: 2 });
      for (const packet of meanwhile) {
        a.handle({ type: 'publish', packet });
        network.run(25);
      }
      network.run(3000);
      expect(arrivals(a)).toEqual(onlyB.map(id).sort());
      expect(arrivals(b)).toEqual(onlyA.concat(meanwhile).map(id).sort());
      expect([a, b].map(({ mesh }) => [mesh.traffic.duplicate, mesh.traffic.drops])).toEqual(
        Array(2).fill([0, {}]),
      );
    }),
    { ...quick(), numRuns: 25 },
  );
});

test.each([1, 2, 3, 4])('an epoch that has expired for one of the two is not listed (seed %i)', (seed) => {
  const [lasting, expiring] = [numbered(100, { ahead: 1 }), numbered(1000, { from: 100, ahead: 0 })];
  const all = lasting.concat(expiring);
  const [network, a, b] = holding([all, all], { seed, skews: [0, 30_000] });
  expect([a.mesh.store.count, b.mesh.store.count]).toEqual([1100, 100]);
  network.connect(a, b);
  network.run(1000);
  expect(bytesBetween(a, b)).toBeLessThan(400);
});

describe('a newcomer to a full mesh gets a fresh packet within 2 s, in the normal lane', () => {
  test.each([
    ['on a radio', { rate: 37_500, window: 2000 }],
    ['on a cable', { rate: 500_000, window: 65_536 }],
  ])('%s', (_name, link) => {
    const [network, full, newcomer] = holding([numbered(8000, { epochs: 100 }), []]);
    network.connect(full, newcomer, link);
    for (const packet of numbered(3, { from: 8000 })) {
      full.handle({ type: 'publish', packet });
      network.run(2000);
      expect(newcomer.packets.find((arrival) => arrival.id === id(packet))?.lane).toBe(0);
    }
    expect(newcomer.packets.length).toBeGreaterThan(250);
    expect(newcomer.packets.length).toBeLessThan(7000);
  });

  test('even if it speaks version 1, and asks for everything at once', () => {
    const [network, full] = holding([numbered(3000)]);
    const old = network.puppet(full, { window: 100 });
    network.run(100);
    old.reading = false;
    old.say({ type: 'request', settled: 1536, ids: old.ids('announce') });
    const [fresh] = numbered(1, { from: 3000 });
    full.handle({ type: 'publish', packet: fresh });
    network.run(200);
    const drain = () =>
      full.handle({ type: 'sent', link: old.link, bytes: full.mesh.neighbours[0].inFlight });
    drain();
    expect(old.ids('announce').at(-1)).toBe(id(fresh));
    old.say({ type: 'request', settled: 1, ids: [id(fresh)] });
    drain();
    expect(old.of('packet').at(-1).packet).toEqual(fresh);
  });
});

test('a packet whose batch is still open shows in no summary', () => {
  const summaries = (publishing) => {
    const [network, node] = holding([numbered(50)]);
    if (publishing) node.handle({ type: 'publish', packet: numbered(1, { from: 50 })[0] });
    const watcher = network.puppet(node, { hello: false });
    watcher.say({ type: 'hello', version: 2, nonce: 2 ** 48 - 1 });
    return watcher.of('summary');
  };
  expect(summaries(true)).not.toEqual([]);
  expect(summaries(true)).toEqual(summaries(false));
});

describe('a neighbour that lies', () => {
  const WRONG = Array(16).fill({ count: 254, fingerprint: new Uint8Array(8) });
  const [top] = topRanges(epochAt(START) + 10, epochAt(START) + 10);

  test('that everything differs, again and again, is listed each packet once', () => {
    const packets = numbered(1200, { epochs: 2 });
    const [network, node] = holding([packets]);
    const liar = network.puppet(node, { version: 2, window: 1e6 });
    liar.say({ type: 'summary', range: top, parts: WRONG });
    for (let round = 0; round < 10; round++) {
      for (const { range } of liar.of('summary')) {
        for (let part = 0; part < 16; part++)
          liar.say({ type: 'summary', range: partOf(range, part), parts: WRONG });
        liar.say({ type: 'differ', range, parts: 0xffff });
      }
      liar.say({ type: 'summary', range: top, parts: WRONG });
      liar.say({ type: 'request', settled: 65_535, ids: [] });
    }
    expect(liar.ids('backlog').sort()).toEqual(packets.map(id).sort());
    expect(node.mesh.traffic.bytesOut).toBeLessThan(2 * 16 * packets.length);
    expect(node.mesh.traffic.drops.overLimit).toBeGreaterThan(100);
  });

  test('about ranges that nobody summarised gets no answer', () => {
    const [network, node] = holding([numbered(100)]);
    const liar = network.puppet(node, { version: 2 });
    for (let part = 0; part < 16; part++)
      liar.say({ type: 'summary', range: partOf(top, part), parts: WRONG });
    liar.say({ type: 'differ', range: top, parts: 0xffff });
    expect(liar.heard.map(({ type }) => type)).toEqual(['hello', 'clock']);
    expect(node.mesh.traffic.drops).toEqual({ overLimit: 17 });
  });

  test('that it holds packets, and never delivers, hides none that another holds', () => {
    const packets = numbered(200);
    const [network, node, honest] = holding([[], packets]);
    const liar = network.puppet(node, { version: 2 });
    liar.say({ type: 'summary', range: top, parts: WRONG });
    liar.say({ type: 'backlog', lane: 0, ids: packets.map(id) });
    network.connect(node, honest);
    network.run(4000);
    expect(arrivals(node)).toEqual(packets.map(id).sort());
  });
});

describe('wire version 2', () => {
  test('a fingerprint is what the protocol says', () => {
    const sha256 = (...parts) =>
      createHash('sha256')
        .update(concat(...parts))
        .digest();
    const bytesOf = (each) => {
      const bytes = new Uint8Array(16);
      writeId(each, bytes, 0);
      return bytes;
    };
    const ids = numbered(40, { epochs: 2 }).map(id).sort();
    const [network, node] = holding([numbered(40, { epochs: 2 })]);
    const neighbour = network.puppet(node, { hello: false });
    neighbour.say({ type: 'hello', version: 2, nonce: 2 ** 48 - 1 });
    const salt = concat(uint(6, neighbour.of('hello')[0].nonce), uint(6, 2 ** 48 - 1));
    const epochs = [...new Set(ids.map(epochOfId))];
    const digests = epochs.map((epoch) =>
      sha256(...ids.filter((each) => epochOfId(each) === epoch).map(bytesOf)),
    );
    expect(neighbour.of('summary').flatMap(({ parts }) => parts.filter((part) => part.count))).toEqual([
      { count: 40, fingerprint: new Uint8Array(sha256(salt, ...digests).subarray(0, 8)) },
    ]);
  });

  test('two nodes still say what the recorded two said', () => {
    const shared = numbered(400, { epochs: 2 });
    const [network, a, b] = holding([400, 401].map((from) => shared.concat(numbered(1, { from }))));
    const lines = [];
    network.connect(a, b, { tap: (frame, from) => lines.push(`${from === a ? 'a' : 'b'} ${toHex(frame)}`) });
    network.run(300);
    const recorded = readFileSync('test/fixtures/wire-2/meeting.txt', 'utf8').trim().split(/\r?\n/);
    expect(lines).toEqual(recorded);
    const frames = recorded.map((line) => fromHex(line.slice(2)));
    expect(frames.map(decodeFrame).map(encodeFrame)).toEqual(frames);
    expect(frames.map((frame) => decodeFrame(frame).type)).toEqual(
      expect.arrayContaining(['summary', 'backlog', 'differ', 'packet']),
    );
  });
});
