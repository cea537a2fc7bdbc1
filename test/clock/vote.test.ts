import { describe, expect, test } from 'vitest';
import { epochAt, expiryOf, oldestEpochAt, startOf, targetEpoch } from '../../src/core/clock/epoch.ts';
import { vote } from '../../src/core/clock/vote.ts';
import { planErasure } from '../../src/core/messenger/erasure.ts';
import { seededUniform } from '../support/seeded.ts';

const ballots = (...offsets) => offsets.map((offset, link) => ({ link, offset }));
const votes = (rule, offsets, own = 99_000) => {
  const uniform = seededUniform(1);
  const voter = { offset: own, vouchedFor: false, waitedMs: 0 };
  return Array.from({ length: 300 }, () => vote(rule, ballots(...offsets), voter, uniform));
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
  expect(votes('paper', [5000])[0].adopted).toBe(5000);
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

describe('the median rule', () => {
  const outcomes = (offsets, own) =>
    new Set(votes('median', offsets, own).map(({ adopted, reason }) => `${reason} ${adopted}`));

  test('among few takes the middle or the later clock, goes back only with two, and keeps a clock that is there', () => {
    expect(outcomes([-9000, 1000, 9000], -5000)).toEqual(new Set(['later 1000']));
    expect(outcomes([1000, 9000], -5000)).toEqual(new Set(['later 9000']));
    expect(outcomes([0, 9000], 0)).toEqual(new Set(['waiting 0']));
    expect(outcomes([-9000], 0)).toEqual(new Set(['waiting 0']));
    expect(outcomes([-9000, -9000], 0)).toEqual(new Set(['majority -9000']));
    expect(outcomes([-40], 0)).toEqual(new Set(['kept 0']));
  });

  test.each([450_000, 5000])('lets four neighbours outvote two liars at %i ms who win the draw', (lie) => {
    expect(outcomes([0, 0, 0, 0, lie, lie], 0)).toEqual(new Set(['kept 0', 'outvoted 0']));
    expect(outcomes([0, 0, 0, 0, lie, lie], lie)).toEqual(new Set(['median 0', 'outvoted 0']));
  });

  test('goes past the mean of scattered clocks, without outliers and never beyond them all', () => {
    expect(outcomes([1000, 2000, 3000, 4000, 5000, 60_000], 2000)).toEqual(new Set(['blended 3400']));
    expect(outcomes([590_000, 595_000, 598_000, 600_000], 0)).toEqual(new Set(['blended 600000']));
  });

  test('never averages two distant camps, and mostly sides with the system clock', () => {
    const adopted = votes('median', [0, 0, 0, 450_000, 450_000, 450_000], 450_000).map(
      (result) => result.adopted,
    );
    expect(new Set(adopted)).toEqual(new Set([0, 450_000]));
    expect(adopted.filter((offset) => offset === 0).length).toBeGreaterThan(0.8 * adopted.length);
  });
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
