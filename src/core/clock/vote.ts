/**
 * One round of the clock vote (the paper's Algorithm 1): draw three neighbours' clocks and adopt one.
 * The default rule also checks the draw against all the neighbours, when there are more than three.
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

export const VOTE_RULES = ['median', 'paper'] as const;
export type VoteRule = (typeof VOTE_RULES)[number];

export interface Ballot {
  link: number;
  offset: number;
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
   */
  reason: 'majority' | 'random' | 'median' | 'kept' | 'outvoted' | 'blended';
}

type Decision = Pick<Vote, 'adopted' | 'reason'>;

/** `ballots` must not be empty. */
export function vote(rule: VoteRule, ballots: Ballot[], own: number, uniform: Uniform): Vote {
  const drawn = drawThree(ballots, uniform);
  const decision =
    rule === 'paper' ? threeMajority(drawn, uniform) : checkedMedian(drawn, ballots, own, uniform);
  return { rule, drawn, before: own, ...decision };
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
  if (ballots.length <= 3) return unlessThere(proposed, 'median');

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
