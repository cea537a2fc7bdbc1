import { describe, expect, test } from 'vitest';
import { oldestEpochAt, targetEpoch } from '../../src/core/clock/epoch.ts';
import { LIFETIMES } from '../../src/core/limits.ts';
import { Network, START } from '../support/network.ts';

const SEEDS = Array.from({ length: 12 }, (_, i) => i);
const erasureTime = (node) => node.mesh.clock.erasureTime(node.now());
const erasureOffset = (node) => erasureTime(node) - node.now().system;

/** Runs for `seconds`, and returns what `read` gave after each. */
function watch(network, seconds, read, everySecond?) {
  return Array.from({ length: seconds }, () => {
    network.run(1000, everySecond);
    return read();
  });
}

describe('two nodes that meet', () => {
  test.each([-90_000, 90_000, -590_000])('with clocks %i ms apart, never aim at an erased key', (skew) => {
    for (const seed of SEEDS) {
      const network = new Network(seed);
      const pair = [network.add(), network.add({ skew })];
      network.run(45_000 + 1000 * seed);
      network.connect(...pair);
      const erased = [0, 0];
      const missed = watch(network, 120, () =>
        pair.flatMap((node, i) => {
          erased[1 - i] = Math.max(erased[1 - i], oldestEpochAt(erasureTime(pair[1 - i])));
          const aims = LIFETIMES.map((lifetime) => targetEpoch(node.meshTime(), lifetime));
          return node.mesh.readyToPublish(node.now()) ? aims.filter((aim) => aim < erased[1 - i]) : [];
        }),
      );
      expect(missed.flat()).toEqual([]);
      expect(pair.map((node) => node.mesh.clock.inSync)).toEqual([true, true]);
      expect(pair.map(erasureOffset)).toEqual([0, 0]);
    }
  });

  test('and stay apart blame neither clock', () => {
    const network = new Network();
    const node = network.add();
    const neighbour = network.puppet(node);
    network.run(10_000, () => neighbour.tell(-90_000));
    expect(node.mesh.clock.soleDisagreementMs).toBe(-90_000);
    expect(node.mesh.clock.systemClock).not.toBe('suspect');
    network.run(2000, () => neighbour.tell());
    expect(node.mesh.clock.soleDisagreementMs).toBeNull();
  });
});

describe('one visitor', () => {
  test.each([
    [571_000, 12],
    [571_000, 50],
    [-571_000, 12],
    [-571_000, 50],
  ])('%i ms off for %i s erases nothing ahead, and takes its time away with it', (lie, seconds) => {
    for (const seed of SEEDS) {
      const network = new Network(seed);
      const node = network.add();
      network.run(45_000);
      const visitor = network.puppet(node);
      const read = () => erasureOffset(node);
      const during = watch(network, seconds, read, () => visitor.tell(lie));
      node.handle({ type: 'linkDown', link: visitor.link });
      expect(Math.max(...during, ...watch(network, 60, read))).toBe(0);
      expect([node.mesh.clock.offset, erasureOffset(node)]).toEqual([0, 0]);
    }
  });

  test('that stays for an hour still erases nothing ahead', () => {
    const network = new Network();
    const node = network.add();
    const visitor = network.puppet(node);
    network.run(3_600_000, () => visitor.tell(571_000));
    expect([node.mesh.clock.offset, erasureOffset(node)]).toEqual([571_000, 0]);
  });

  test('cannot hold back a clock that a neighbour has vouched for, nor can two', () => {
    const network = new Network();
    const [node, friend] = [network.add(), network.add({ skew: 1000 })];
    const leave = network.connect(node, friend);
    network.run(20_000);
    leave();
    const liars = [network.puppet(node), network.puppet(node)];
    network.run(600_000, () => liars.map((liar) => liar.tell(-400_000)));
    expect(erasureOffset(node)).toBe(0);
    liars.push(network.puppet(node));
    network.run(10_000, () => liars.map((liar) => liar.tell(-400_000)));
    expect(node.mesh.clock.offset).toBe(-400_000);
  });
});

test('a node that starts fast beside one member of a crowd keeps its keys until it has gone back', () => {
  for (const seed of SEEDS) {
    const network = new Network(seed);
    const node = network.add({ skew: 200_000 });
    const member = network.puppet(node);
    const ahead = () => erasureTime(node) - (START + network.time);
    expect(Math.max(...watch(network, 90, ahead, () => member.tell()))).toBe(0);
    expect(node.mesh.clock.offset).toBe(-200_000);
  }
});

test.each([-120_000, 120_000])('five relays that all hear a clock frozen %i ms off do not move', (off) => {
  for (const seed of SEEDS) {
    const network = new Network(seed);
    const relays = Array.from({ length: 5 }, () => network.add());
    for (const [a, b] of ['01', '12', '23', '34', '13', '14']) network.connect(relays[a], relays[b]);
    network.run(20_000 + 400 * seed);
    const time = START + network.time + off;
    const frozen = relays.map((relay) => network.puppet(relay));
    for (let beacon = 0; beacon < 20; beacon++) {
      for (const each of frozen) each.say({ type: 'clock', time });
      expect(watch(network, 5, () => relays.map((relay) => relay.mesh.clock.offset)).flat()).toEqual(
        Array(25).fill(0),
      );
    }
  }
});

test.each([1, 2, 5])('a node that was stopped believes none of the beacons that %i links kept', (links) => {
  for (const seed of SEEDS) {
    const network = new Network(seed);
    const node = network.add();
    const neighbours = Array.from({ length: links }, () => network.puppet(node));
    network.run(60_000, () => neighbours.map((each) => each.tell()));
    network.time += 130_000;
    for (const age of [128_000, 123_000, 118_000]) {
      for (const each of neighbours) each.tell(-age);
      network.run(600);
    }
    expect(new Set(watch(network, 40, () => erasureOffset(node)))).toEqual(new Set([0]));
  }
});
