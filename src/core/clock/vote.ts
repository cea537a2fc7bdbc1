/**
 * One round of the clock vote. The paper's Algorithm 1 draws three neighbours' clocks and adopts one.
 * The default rule checks such a draw against all the neighbours, and among three or fewer draws nothing:
 * there one liar would win every few rounds, and a liar never moves.
 * Every clock here is an offset from this machine's system clock, in milliseconds.
 */
import type { Uniform } from '../util/random.ts';

/** Algorithm 1's ε: two clocks this close count as equal. */
export const EPSILON_MS = 500;
/** A beacon is always a little old. Were every winner copied, the whole mesh would creep backwards. */
const DEAD_BAND_MS = 250;
/** A blend leaves out a clock that is this many times further from the middle than most are… */
const OUTLIER_SPREADS = 3;
/** …or this far, however scattered they are. */
const OUTLIER_MS = 150_000;
/** Going past the mean by this share of the way (over-relaxation) halves the time that a crowd needs. */
const OVERSHOOT = 0.4;
/** How often the draw breaks a tie. Often enough to end a stalemate, too seldom for six times in a row. */
const DRAWN_TIES = 0.25;

/** Up to this many ballots are all looked at, and none is drawn. */
export const FEW = 3;
/** Clocks this close are in sync. */
export const IN_SYNC_MS = 2_000;
/** A system clock that has been vouched for is trusted to within this. */
export const TRUSTED_WITHIN_MS = 10_000;
/** It takes this many neighbours, and most of them, to overrule it. */
const OVERRULING = 3;
/** Among few neighbours, one clock must differ for this long to take us from another that agrees with us… */
const PATIENCE_MS = 15_000;
/** …and for this long to take us back in time, so that whoever is behind moves first. */
const PATIENCE_BACKWARDS_MS = 30_000;

export const VOTE_RULES = ['median', 'paper'] as const;
export type VoteRule = (typeof VOTE_RULES)[number];

export interface Ballot {
  link: number;
  offset: number;
}

/** What the voter knows of itself. */
export interface Voter {
  offset: number;
  /** A neighbour's clock has lately agreed with the system clock, unprompted. */
  vouchedFor: boolean;
  /** For how long the rounds have ended in `waiting`. */
  waitedMs: number;
}

type Three = [Ballot, Ballot, Ballot];

export interface Vote {
  rule: VoteRule;
  drawn: Three;
  /** Our offset before and after. */
  before: number;
  adopted: number;
  /**
   * `majority`: two of the three agreed. `random`: no two did. `median`: the middle one of the three.
   * `kept`: our clock was there already. `outvoted`: most neighbours agree on another time than the middle
   * one. `blended`: most neighbours do not agree, so we moved towards their mean.
   * `later`: of few clocks that differ, we took the later. `waiting`: one clock differs, and may yet come
   * to ours. `anchored`: too few neighbours speak against a system clock that was vouched for.
   */
  reason:
    | 'majority'
    | 'random'
    | 'median'
    | 'kept'
    | 'outvoted'
    | 'blended'
    | 'later'
    | 'waiting'
    | 'anchored';
}

type Decision = Pick<Vote, 'adopted' | 'reason'>;

/** `ballots` must not be empty. */
export function vote(rule: VoteRule, ballots: Ballot[], voter: Voter, uniform: Uniform): Vote {
  const before = voter.offset;
  if (rule === 'paper') {
    const drawn = drawThree(ballots, uniform);
    return { rule, drawn, before, ...threeMajority(drawn, uniform) };
  }
  const anchored = voter.vouchedFor && !overrulesSystemClock(ballots);
  const counted = anchored ? ballots.filter(({ offset }) => isTrusted(offset)) : ballots;
  const own = anchored && !isTrusted(before) ? 0 : before;
  if (counted.length === 0) return { rule, drawn: allOf(ballots), before, adopted: own, reason: 'anchored' };
  if (counted.length <= FEW) {
    return { rule, drawn: allOf(counted), before, ...amongFew(counted, own, voter.waitedMs) };
  }
  const drawn = drawThree(counted, uniform);
  return { rule, drawn, before, ...checkedMedian(drawn, counted, own, uniform) };
}

export function isTrusted(offset: number): boolean {
  return Math.abs(offset) <= TRUSTED_WITHIN_MS;
}

/** A sole neighbour that is ahead may have erased its keys that far, and following it erases none of ours. */
function overrulesSystemClock(ballots: Ballot[]): boolean {
  const against = ballots.filter(({ offset }) => !isTrusted(offset));
  if (ballots.length === 1) return against.some(({ offset }) => offset > 0);
  return against.length >= OVERRULING && against.length > ballots.length / 2;
}

/** The later clock wins: a packet aimed late still opens, and one aimed early finds its key erased. */
function amongFew(ballots: Ballot[], own: number, waitedMs: number): Decision {
  const clocks = ballots.map(({ offset }) => offset);
  const agreeing = (time: number): number =>
    clocks.filter((each) => Math.abs(each - time) < EPSILON_MS).length;
  const proposed = upperMedian(clocks);
  if (Math.abs(proposed - own) < DEAD_BAND_MS) return { adopted: own, reason: 'kept' };
  if (agreeing(proposed) > 1) return { adopted: proposed, reason: 'majority' };
  const waiting: Decision = { adopted: own, reason: 'waiting' };
  if (proposed < own)
    return waitedMs >= PATIENCE_BACKWARDS_MS ? { adopted: proposed, reason: 'median' } : waiting;
  const unopposed = agreeing(own) === 0 || proposed - own <= IN_SYNC_MS;
  return unopposed || waitedMs >= PATIENCE_MS ? { adopted: proposed, reason: 'later' } : waiting;
}

/** Algorithm 1: two that agree win, else a random one of the three. */
function threeMajority([i, j, k]: Three, uniform: Uniform): Decision {
  const agree = (a: Ballot, b: Ballot): boolean => Math.abs(a.offset - b.offset) < EPSILON_MS;
  if (agree(i, j) || agree(i, k)) return { adopted: i.offset, reason: 'majority' };
  if (agree(j, k)) return { adopted: j.offset, reason: 'majority' };
  return { adopted: pick([i, j, k], uniform).offset, reason: 'random' };
}

/**
 * The median of three is the same vote with a better tie-break. Alone it has two faults, which the check
 * mends: two liars in a draw win it, and a crowd that only copies clocks hardens into camps.
 */
function checkedMedian(drawn: Three, ballots: Ballot[], own: number, uniform: Uniform): Decision {
  const unlessThere = (adopted: number, reason: Vote['reason']): Decision =>
    Math.abs(adopted - own) < DEAD_BAND_MS
      ? { adopted: own, reason: reason === 'outvoted' ? reason : 'kept' }
      : { adopted, reason };
  const proposed = upperMedian(drawn.map(({ offset }) => offset));
  const clocks = ballots.map(({ offset }) => offset);
  // A tie usually goes to the system clock, which is the one clock that no neighbour can touch.
  const middle = middleNearest(uniform() < DRAWN_TIES ? proposed : 0, clocks);
  const spread = upperMedian(clocks.map((clock) => Math.abs(clock - middle)));
  if (spread > DEAD_BAND_MS) {
    const reach = Math.min(OUTLIER_SPREADS * spread, OUTLIER_MS);
    const plausible = clocks.filter((clock) => Math.abs(clock - middle) <= reach);
    return unlessThere(blend(plausible, own), 'blended');
  }
  return Math.abs(proposed - middle) < EPSILON_MS
    ? unlessThere(proposed, 'median')
    : unlessThere(middle, 'outvoted');
}

/** Never outside the clocks given, so the bound on a ballot is a bound on the offset too. */
function blend(clocks: number[], own: number): number {
  const mean = clocks.reduce((sum, clock) => sum + clock) / clocks.length;
  const past = Math.round(mean + OVERSHOOT * (mean - own));
  return Math.min(Math.max(past, Math.min(...clocks)), Math.max(...clocks));
}

function upperMedian(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] as number;
}

/** The median. An even number of values has two, and the one nearer to `target` is taken. */
function middleNearest(target: number, values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const [lower, upper] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]] as [number, number];
  return Math.abs(lower - target) <= Math.abs(upper - target) ? lower : upper;
}

/** Up to three ballots, repeated to make three. */
function allOf(ballots: Ballot[]): Three {
  return [0, 1, 2].map((i) => ballots[i % ballots.length]) as Three;
}

/** With few neighbours the draw repeats them. Filling in our own clock would keep a pair apart for ever. */
function drawThree(ballots: Ballot[], uniform: Uniform): Three {
  const urn = [...ballots];
  const draw = (): Ballot => {
    const ballot = pick(urn, uniform);
    if (ballots.length > 3) urn.splice(urn.indexOf(ballot), 1);
    return ballot;
  };
  return [draw(), draw(), draw()];
}

function pick(ballots: Ballot[], uniform: Uniform): Ballot {
  const ballot = ballots[Math.floor(uniform() * ballots.length)];
  if (!ballot) throw new RangeError('A vote needs a ballot.');
  return ballot;
}
