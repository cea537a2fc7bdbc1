import { describe, expect, test } from 'vitest';
import { Network, START } from '../support/network.ts';

const SEEDS = Array.from({ length: 20 }, (_, i) => i);
const chain = (n) => Array.from({ length: n - 1 }, (_, i) => [i, i + 1]);
const SHAPES = {
  pair: chain(2),
  chain: chain(6),
  ring: [...chain(6), [5, 0]],
  star: [1, 2, 3, 4, 5].map((i) => [0, i]),
  clique: [1, 2, 3, 4, 5].flatMap((i) => Array.from({ length: i }, (_, j) => [i, j])),
};
const erasureOffset = (node) => node.mesh.clock.erasureTime(node.now()) - node.now().system;

describe.each(['median', 'paper'])('the %s rule', (voteRule) => {
  test.each([
    ['chain', chain(3)],
    ['triangle', [...chain(3), [2, 0]]],
  ])('a %s at -150 s, 0 and +200 s agrees within a minute', (_name, edges) => {
    for (const seed of SEEDS) {
      const network = new Network(seed);
      const nodes = [-150_000, 0, 200_000].map((skew) => network.add({ skew, voteRule }));
      for (const [a, b] of edges) network.connect(nodes[a], nodes[b]);
      network.run(60_000);
      expect(network.spread()).toBeLessThan(2000);
    }
  });

  test.each(Object.entries(SHAPES))('a %s converges', (_name, edges) => {
    for (const seed of SEEDS) {
      const network = new Network(seed);
      const skews = [-150, 200, 0, 90, -60, 170].slice(0, Math.max(...edges.flat()) + 1);
      const nodes = skews.map((seconds) => network.add({ skew: seconds * 1000, voteRule }));
      for (const [a, b] of edges) network.connect(nodes[a], nodes[b]);
      network.run(300_000);
      expect(network.spread()).toBeLessThan(2000);
    }
  });

  test('a neighbour ten years ahead moves neither the clock nor erasure', () => {
    const network = new Network();
    const [node, future] = [0, 3650 * 86_400_000].map((skew) => network.add({ skew, voteRule }));
    network.connect(node, future);
    network.run(120_000);
    expect([node.mesh.clock.offset, erasureOffset(node), future.mesh.clock.offset]).toEqual([0, 0, 0]);
    expect(node.mesh.clock.reading(node.mesh.neighbours[0].id).standing).toBe('tooFar');
    expect(node.mesh.clock.systemClock).toBe('unknown');
    expect(node.mesh.clock.soleDisagreementMs / 86_400_000).toBeCloseTo(3650);
    network.connect(node, network.add({ skew: future.skew, voteRule }));
    network.run(1000);
    expect([node.mesh.clock.systemClock, node.mesh.clock.soleDisagreementMs]).toEqual(['suspect', null]);
  });

  test('a neighbour that leads by degrees cannot take the offset past ten minutes', () => {
    const network = new Network();
    const node = network.add({ voteRule });
    const liar = network.puppet(node);
    network.run(300_000, () => liar.tell(node.mesh.clock.offset + 100_000));
    expect(node.mesh.clock.offset).toBeGreaterThan(499_000);
    expect(node.mesh.clock.offset).toBeLessThanOrEqual(600_000);
  });
});

test('a group two minutes ahead behind one link looks exactly like one liar, and moves nobody', () => {
  const offsetsFacing = (stranger) => {
    const network = new Network();
    const group = (skew) => {
      const nodes = Array.from({ length: 6 }, () => network.add({ skew }));
      for (const [a, b] of SHAPES.clique) network.connect(nodes[a], nodes[b]);
      return nodes;
    };
    const [gate] = group(0);
    if (stranger === 'group') network.connect(gate, group(120_000)[0]);
    const liar = stranger === 'liar' ? network.puppet(gate) : undefined;
    network.run(300_000, () => liar?.tell(120_000));
    const heard = gate.mesh.neighbours.map(
      ({ id }) => Math.round(gate.mesh.clock.reading(id).offset / 1000) || 0,
    );
    return { heard, own: gate.mesh.clock.offset };
  };
  expect(offsetsFacing('group')).toEqual({ heard: [0, 0, 0, 0, 0, 120], own: 0 });
  expect(offsetsFacing('liar')).toEqual(offsetsFacing('group'));
});

test('an hour of late beacons does not drag the mesh backwards', () => {
  const network = new Network();
  const [a, b] = [network.add(), network.add()];
  network.connect(a, b, { latency: 60 });
  network.run(3_600_000);
  expect([a.mesh.clock.offset, b.mesh.clock.offset]).toEqual([0, 0]);
});

function twoNeighbours(network, node) {
  const both = [network.puppet(node), network.puppet(node)];
  return (offset?) => both.map((each) => each.tell(offset));
}

test('at start-up erasure waits 30 s, then follows the lowest offset of the last 30 s', () => {
  const network = new Network();
  const node = network.add({ voteRule: 'paper' });
  const tell = twoNeighbours(network, node);
  network.run(23_000, () => tell());
  expect(erasureOffset(node)).toBe(-600_000);
  network.run(10_000, () => tell());
  expect(erasureOffset(node)).toBe(0);

  network.run(20_000, () => tell(400_000));
  expect([node.mesh.clock.offset, erasureOffset(node)]).toEqual([400_000, 0]);
  network.run(15_000, () => tell(400_000));
  expect(erasureOffset(node)).toBe(400_000);
});

test('correcting a slow system clock does not erase twice over', () => {
  const network = new Network();
  const node = network.add({ skew: -300_000 });
  const tell = twoNeighbours(network, node);
  network.run(90_000, () => tell());
  expect(erasureOffset(node)).toBe(300_000);
  node.skew = 0;
  for (let second = 0; second < 60; second++) {
    network.run(1000, () => tell());
    expect(erasureOffset(node)).toBe(0);
  }
});

test('a frozen neighbour is flagged and loses its vote; a silent one votes once', () => {
  const network = new Network();
  const [node, other] = [network.add({ voteRule: 'paper' }), network.add({ voteRule: 'paper' })];
  const frozen = network.puppet(node);
  network.puppet(other).tell();
  for (let round = 0; round < 10; round++) {
    frozen.say({ type: 'clock', time: START });
    network.run(5000);
  }
  expect(node.mesh.clock.reading(frozen.link).standing).toBe('frozen');
  expect([node.votes.length, other.votes.length]).toEqual([1, 1]);
});
