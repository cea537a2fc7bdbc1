import { expect, test } from 'vitest';
import { displacedByCaller, HANDSHAKE_MS, ourCallWins, TENURE_MS } from '../../src/core/mesh/link-slots.ts';
import { Candidates, MAX_CANDIDATES } from '../../src/main/links/ble/candidates.ts';
import { seededUniform } from '../support/seeded.ts';
import { Crowd } from './crowd.ts';

const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];

function crowdOf(seed: number, size: number, slots: number): Crowd {
  const crowd = new Crowd(seed);
  for (let n = 0; n < size; n++) crowd.add(slots);
  return crowd;
}

test.for(SEEDS)('two calls that cross leave one link, the same at both ends (seed %i)', (seed) => {
  const crowd = crowdOf(seed, 2, 6);
  const [one, other] = crowd.members;
  crowd.inRange = () => false;
  crowd.connect(one, other);
  crowd.connect(other, one);
  crowd.pass(1000);
  expect([one.linked(), other.linked(), one.ends.size]).toEqual([[other.name], [one.name], 1]);
});

test('a second call from a neighbour is refused, and the first link is left alone', () => {
  const crowd = crowdOf(1, 2, 6);
  const [one, other] = crowd.members;
  crowd.pass(60_000);
  const pipes = one.pipes.length;
  for (const [caller, callee] of [crowd.members, crowd.members.toReversed()]) {
    crowd.connect(caller, callee);
    crowd.pass(1000);
  }
  expect([one.pipes.length, one.linked(), one.ends.size]).toEqual([pipes, [other.name], 1]);
});

test('a small group links everyone to everyone, and then stays as it is', () => {
  const crowd = crowdOf(1, 6, 6);
  crowd.pass(30_000);
  const dials = () => crowd.members.flatMap((member) => member.dials).length;
  const settled = dials();
  crowd.pass(600_000);
  expect(crowd.members.map((member) => new Set(member.linked()).size)).toEqual([5, 5, 5, 5, 5, 5]);
  expect(dials()).toBe(settled);
});

test.for(SEEDS)('a newcomer gets into a crowd whose slots are all taken (seed %i)', (seed) => {
  const crowd = crowdOf(seed, 3, 2);
  crowd.pass(30_000 - 3000);
  expect(crowd.members.map((member) => member.linked().length)).toEqual([2, 2, 2]);
  const newcomer = crowd.add(2);
  crowd.pass(3000);
  // No member has had its turn to rotate yet, so this is the newcomer's own doing.
  expect(newcomer.pipes.length).toBeGreaterThan(0);
});

test.for(SEEDS)('two full groups that meet become one (seed %i)', (seed) => {
  const crowd = crowdOf(seed, 8, 3);
  crowd.inRange = (one, other) => one.index < 4 === other.index < 4;
  crowd.pass(120_000);
  expect(crowd.members.map((member) => member.linked().length)).toEqual(new Array(8).fill(3));
  crowd.inRange = () => true;
  expect(crowd.floodTime(60_000)).toBeLessThan(60_000);
});

test('a crowd keeps to its slots, keeps them mostly filled, and keeps mixing', () => {
  const crowd = crowdOf(1, 30, 4);
  crowd.pass(30_000);
  const counts: number[] = [];
  crowd.pass(300_000, () => counts.push(...crowd.members.map((member) => member.linked().length)));
  expect(counts.reduce((most, count) => Math.max(most, count))).toBe(4);
  expect(counts.reduce((sum, count) => sum + count) / counts.length).toBeGreaterThan(3.5);
  for (const { pipes } of crowd.members)
    expect(new Set(pipes.map(({ address }) => address)).size).toBeGreaterThan(8);
});

test('an advertiser that never answers is called less and less often', () => {
  const crowd = crowdOf(1, 2, 6);
  const [caller, deaf] = crowd.members;
  deaf.answers = false;
  crowd.inRange = (listener) => listener === caller;
  crowd.pass(300_000);
  const gaps = caller.dials.slice(1).map((time, at) => time - caller.dials[at]);
  expect(gaps[0]).toBeLessThan(3000);
  expect(Math.min(...gaps.slice(5))).toBeGreaterThanOrEqual(15_000);
  expect(Math.max(...gaps)).toBeLessThan(31_000);
});

test('a connection that never says hello is closed', () => {
  const crowd = crowdOf(1, 1, 6);
  const [node] = crowd.members;
  crowd.connect({ name: 'mute', ends: new Map(), report: () => undefined }, node);
  crowd.pass(HANDSHAKE_MS - 500);
  expect(node.ends.size).toBe(1);
  crowd.pass(1000);
  expect([node.ends.size, node.pipes]).toEqual([0, []]);
});

test('no link and no token outlives an address', () => {
  const crowd = crowdOf(1, 2, 6);
  const [one, other] = crowd.members;
  const tokenSeen = (): string => other.neighbourhood.linksOf(other.station)[0].token;
  crowd.pass(30_000);
  const [before, pipe] = [tokenSeen(), one.pipes.at(-1)];
  one.neighbourhood.renew();
  expect(pipe.stream.destroyed).toBe(true);
  crowd.pass(30_000);
  expect(tokenSeen()).not.toBe(before);
});

test("a caller can displace only another caller, and only after that one's tenure", () => {
  const [dialled, caller] = [true, false].map((isDialled, since) => ({ dialled: isDialled, since }));
  expect(displacedByCaller([dialled, caller], TENURE_MS)).toBeUndefined();
  expect(displacedByCaller([dialled, caller], TENURE_MS + 1)).toBe(caller);
});

test("repeating a neighbour's token does not unseat it", () => {
  expect([1, HANDSHAKE_MS].map((now) => ourCallWins({ dialled: false, since: 0 }, 'a', 'b', now))).toEqual([
    true,
    false,
  ]);
});

test('candidates are bounded, expire, and are weak only as a last resort', () => {
  const candidates = new Candidates(seededUniform(1));
  for (let n = 0; n <= MAX_CANDIDATES; n++) candidates.hear(`${n}`, n === 7 ? -50 : -95, 0);
  expect(candidates.get('0')).toBeUndefined();
  expect(candidates.pick(2000, () => false)?.peer).toBe('7');
  expect(candidates.pick(2000, ({ peer }) => peer === '7')?.dBm).toBe(-95);
  expect(candidates.pick(20_000, () => false)).toBeUndefined();
});

test("a node refuses its own other adapter's call", () => {
  const crowd = crowdOf(1, 1, 6);
  const [node] = crowd.members;
  const sent = [];
  const second = node.neighbourhood.join((order) => sent.push(order));
  const opened = { type: 'opened', link: 1, peer: 'itself', chunkBytes: 244 };
  node.neighbourhood.handle(second, { ...opened, dialled: true });
  node.report({ ...opened, dialled: false });
  node.report({ type: 'received', link: 1, chunk: sent[0].chunk });
  expect([node.pipes, node.station.connections.size]).toEqual([[], 0]);
});
