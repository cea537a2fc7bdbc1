import { describe, expect, test } from 'vitest';
import { epochAt, expiryOf, oldestEpochAt, startOf, targetEpoch } from '../../src/core/clock/epoch.ts';
import { planErasure } from '../../src/core/clock/erasure.ts';
import { vote } from '../../src/core/clock/vote.ts';
import { seededUniform } from '../support/seeded.ts';

const ballots = (...offsets) => offsets.map((offset, link) => ({ link, offset }));
const votes = (rule, offsets, own = 99_000) => {
  const uniform = seededUniform(1);
  return Array.from({ length: 300 }, () => vote(rule, ballots(...offsets), own, uniform));
};
const distinct = ({ drawn }) => new Set(drawn.map(({ link }) => link)).size;

test('epochs count 30 s from 2026, and lifetimes aim 0, 18 and 118 ahead', () => {
  const time = Date.parse('2026-12-20T00:00:29.999Z');
  expect([epochAt(time), epochAt(time + 1), oldestEpochAt(time)]).toEqual([1_016_640, 1_016_641, 1_016_639]);
  expect([60, 600, 3600].map((lifetime) => targetEpoch(time, lifetime) - 1_016_640)).toEqual([0, 18, 118]);
  expect(expiryOf(10) - startOf(10)).toBe(60_000);
  expect([epochAt(0), epochAt(1e14)]).toEqual([0, 32 ** 5 - 1]);
});

test('three are drawn: distinct from four neighbours on, with replacement below', () => {
  expect(new Set(votes('paper', [1, 2, 3, 4]).map(distinct))).toEqual(new Set([3]));
  expect(new Set(votes('paper', [1, 2, 3]).map(distinct))).toEqual(new Set([1, 2, 3]));
  expect(votes('median', [5000])[0].adopted).toBe(5000);
});

test("the paper's rule takes two that agree within 0.5 s, else any of the three", () => {
  const results = votes('paper', [0, 499, 9000, 9500]);
  for (const { drawn, adopted, reason } of results) {
    const offsets = drawn.map(({ offset }) => offset);
    const pair = offsets.includes(0) && offsets.includes(499);
    expect(reason).toBe(pair ? 'majority' : 'random');
    expect(pair ? [0, 499] : offsets).toContain(adopted);
  }
  expect(
    new Set(results.filter(({ reason }) => reason === 'random').map(({ adopted }) => adopted)).size,
  ).toBe(4);
});

test('the median rule takes the middle one, and keeps a clock that is already there', () => {
  expect(new Set(votes('median', [-9000, 1000, 2000, 9000]).map(({ adopted }) => adopted))).toEqual(
    new Set([1000, 2000]),
  );
  expect(votes('median', [-40], 0)[0]).toMatchObject({ adopted: 0, reason: 'kept' });
});

describe('erasure', () => {
  const then = startOf(1000);
  const state = { oldest: 999, lastSeen: then };
  const at = (time) => ({ system: time, erasure: time });
  const HOURS_48 = 48 * 3_600_000;

  test('follows the clock and never runs backwards', () => {
    expect(planErasure(state, at(startOf(1005)), false)).toEqual({
      oldest: 1004,
      lastSeen: startOf(1005),
      doubted: false,
    });
    expect(planErasure(state, at(startOf(5)), false)).toEqual({ ...state, doubted: false });
  });

  test('stops at 48 hours, however often it is asked, until the date is confirmed', () => {
    const later = at(then + 10 * HOURS_48);
    const first = planErasure(state, later, false);
    expect(first).toEqual({ oldest: oldestEpochAt(then + HOURS_48), lastSeen: then, doubted: true });
    expect(planErasure(first, later, false)).toEqual(first);
    expect(planErasure(first, later, true).oldest).toBe(oldestEpochAt(later.system));
    expect(planErasure(state, at(then + HOURS_48), false).doubted).toBe(false);
  });
});
