/**
 * One round of the clock vote (the paper's Algorithm 1): draw three neighbours' clocks and adopt one.
 * Every clock here is an offset from this machine's system clock, in milliseconds.
 */
import type { Uniform } from '../random.ts';

/** Algorithm 1's ε: two clocks this close count as equal. */
export const EPSILON_MS = 500;
/** A beacon is always a little old. Were every winner copied, the whole mesh would creep backwards. */
const DEAD_BAND_MS = 250;

export type VoteRule = 'median' | 'paper';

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
  reason: 'majority' | 'random' | 'median' | 'kept';
}

type Decision = Pick<Vote, 'adopted' | 'reason'>;

/** `ballots` must not be empty. */
export function vote(rule: VoteRule, ballots: Ballot[], own: number, uniform: Uniform): Vote {
  const drawn = drawThree(ballots, uniform);
  const decision = rule === 'paper' ? threeMajority(drawn, uniform) : medianOfThree(drawn, own);
  return { rule, drawn, before: own, ...decision };
}

/** Algorithm 1: two that agree win, else a random one of the three. */
function threeMajority([i, j, k]: Three, uniform: Uniform): Decision {
  const agree = (a: Ballot, b: Ballot): boolean => Math.abs(a.offset - b.offset) < EPSILON_MS;
  if (agree(i, j) || agree(i, k)) return { adopted: i.offset, reason: 'majority' };
  if (agree(j, k)) return { adopted: j.offset, reason: 'majority' };
  return { adopted: pick([i, j, k], uniform).offset, reason: 'random' };
}

/** The same vote with a better tie-break: when all three differ, a lone liar is rarely the middle one. */
function medianOfThree([{ offset: a }, { offset: b }, { offset: c }]: Three, own: number): Decision {
  const median = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
  return Math.abs(median - own) < DEAD_BAND_MS
    ? { adopted: own, reason: 'kept' }
    : { adopted: median, reason: 'median' };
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
