/**
 * Mesh time: the system clock plus an offset that the vote moves. The system clock is never set.
 *
 * The clock guards secrets. Held back, it delays erasure; pushed ahead, it destroys keys for good.
 * So the offset is bounded, and erasure has an offset of its own, which is slow to move forward.
 */
import type { Uniform } from '../util/random.ts';
import type { LocalTime } from './epoch.ts';
import { ErasureOffset } from './erasure-offset.ts';
import { type Ballot, FEW, IN_SYNC_MS, isTrusted, type Vote, type VoteRule, vote } from './vote.ts';

export { IN_SYNC_MS };
export const VOTE_INTERVAL_MS = 5_000;
/** While the neighbours disagree with us, the default rule votes this often. */
export const HURRIED_INTERVAL_MS = 2_000;
/** A neighbour further than this from the system clock has no vote, so the offset never exceeds it. */
export const MAX_OFFSET_MS = 10 * 60_000;
/** The two clocks of a `LocalTime` parting by more than this means a sleep, or that someone set the time. */
const JUMP_MS = 2_000;
/** A node wakes every second. If it has not for this long it was stopped, and its links hold old beacons… */
const PAUSE_MS = 4_000;
/** …which it will have read after this long. */
const DRAIN_MS = 2_000;
/** A clock is seen to run once two of its beacons have come this far apart. */
const RUNNING_MS = 1_000;
/** A neighbour vouches for the system clock if its clock has been this close from its first beacon on… */
const VOUCHING_MS = 5_000;
/** …and that counts for this long after it has left. */
const VOUCHED_MS = 60 * 60_000;
/** A time taken on one neighbour's word goes with that neighbour, unless it has stood for this long. */
const STANDS_MS = 60_000;

export type Standing = 'voting' | 'tooFar' | 'frozen';

/** What a neighbour's last beacon said. */
export interface Reading extends Ballot {
  standing: Standing;
  time: number;
  heardAt: number;
  /** Heard since the last vote. Clearing this flag is Algorithm 1's clearing of the table. */
  fresh: boolean;
  firstHeardAt: number;
  /** How long the beacon may have queued. The clock that it tells of is up to this much later. */
  lagMs: number;
  vouches: boolean;
}

export class MeshClock {
  rule: VoteRule;
  readonly #uniform: Uniform;
  readonly #readings = new Map<number, Reading>();
  #offset = 0;
  readonly #erasure: ErasureOffset;
  #systemLessMonotonic: number;
  #awakeAt: number;
  #deafUntil = Number.NEGATIVE_INFINITY;
  #vouchedAt = Number.NEGATIVE_INFINITY;
  #waitingSince: number | undefined;
  /** When the offset last moved by more than a clock in sync may. */
  #leaptAt: number;
  /** The last offset that two neighbours shared with us, or that stood. */
  #settledOffset = 0;

  constructor(rule: VoteRule, uniform: Uniform, now: LocalTime) {
    this.rule = rule;
    this.#uniform = uniform;
    this.#erasure = new ErasureOffset(-MAX_OFFSET_MS, now.monotonic);
    this.#systemLessMonotonic = now.system - now.monotonic;
    this.#awakeAt = this.#leaptAt = now.monotonic;
  }

  get offset(): number {
    return this.#offset;
  }

  meshTime(now: LocalTime): number {
    return now.system + this.#offset;
  }

  /** The time by which keys are erased and packets expire. */
  erasureTime(now: LocalTime): number {
    return now.system + this.#erasure.lowest;
  }

  reading(link: number): Readonly<Reading> | undefined {
    return this.#readings.get(link);
  }

  hear(link: number, time: number, lagMs: number, now: LocalTime): void {
    if (now.monotonic < this.#deafUntil) return;
    const last = this.#readings.get(link);
    const offset = Math.round(time - now.system);
    const stuck =
      last?.time === time && (last.standing === 'frozen' || now.monotonic - last.firstHeardAt >= RUNNING_MS);
    const standing = stuck ? 'frozen' : Math.abs(offset) > MAX_OFFSET_MS ? 'tooFar' : 'voting';
    this.#readings.set(link, {
      link,
      offset,
      standing,
      time,
      heardAt: now.monotonic,
      fresh: true,
      firstHeardAt: last?.firstHeardAt ?? now.monotonic,
      lagMs,
      vouches: (last?.vouches ?? true) && Math.abs(offset) <= VOUCHING_MS,
    });
  }

  forget(link: number): void {
    this.#readings.delete(link);
  }

  /** Holds a round. With no ballot there is no vote, but the round still counts towards erasure. */
  round(now: number): Vote | undefined {
    const counted = this.#counted();
    for (const reading of this.#readings.values()) reading.fresh = false;
    if (counted.some((reading) => reading.vouches && isRunning(reading))) this.#vouchedAt = now;
    const ballots = counted.map((reading) => this.#ballotOf(reading));
    const voter = {
      offset: this.#offset,
      vouchedFor: now - this.#vouchedAt < VOUCHED_MS,
      waitedMs: now - (this.#waitingSince ?? now),
    };
    const result = ballots.length > 0 ? vote(this.rule, ballots, voter, this.#uniform) : undefined;
    const adopted = result?.adopted ?? this.#offsetAlone();
    if (!inStep(adopted, this.#offset)) this.#leaptAt = now;
    const stands = !voter.vouchedFor && now - this.#leaptAt >= STANDS_MS;
    const shared = ballots.filter(({ offset }) => inStep(offset, adopted)).length > 1;
    if (stands || shared || result?.reason === 'anchored') this.#settledOffset = adopted;
    if (ballots.length > 1 && !isTrusted(adopted)) this.#vouchedAt = Number.NEGATIVE_INFINITY;
    this.#waitingSince = result?.reason === 'waiting' ? (this.#waitingSince ?? now) : undefined;
    this.#offset = adopted;
    this.#erasure.voted(adopted, ballots, now);
    return result;
  }

  /** Call before anything else at each new moment: what was heard before a jump or a pause is wrong by its size. */
  noticeJump(now: LocalTime): void {
    const jump = now.system - now.monotonic - this.#systemLessMonotonic;
    const jumped = Math.abs(jump) >= JUMP_MS;
    if (jumped || now.monotonic - this.#awakeAt > PAUSE_MS) {
      this.#readings.clear();
      this.#deafUntil = now.monotonic + DRAIN_MS;
    }
    if (jumped) {
      this.#erasure.systemClockJumped(now.monotonic);
      this.#vouchedAt = Number.NEGATIVE_INFINITY;
    }
    this.#systemLessMonotonic += jump;
    this.#awakeAt = now.monotonic;
    this.#erasure.advance(now.monotonic);
  }

  /** Whether the next round should come early. */
  get hurried(): boolean {
    return this.rule !== 'paper' && this.#count((r) => r.standing === 'voting') > 0 && !this.inSync;
  }

  /** Whether most of the neighbours that may vote agree with us. */
  get inSync(): boolean {
    const agreeing = this.#count(
      (r) => r.standing === 'voting' && inStep(this.#ballotOf(r).offset, this.#offset),
    );
    return agreeing > this.#count((r) => r.standing === 'voting') / 2;
  }

  /** What most neighbours say of this machine's system clock. One alone may as well be wrong itself. */
  get systemClock(): 'confirmed' | 'suspect' | 'unknown' {
    const half = this.#readings.size / 2;
    if (this.#count((r) => r.standing === 'voting') > half) return 'confirmed';
    return this.#count((r) => r.standing === 'tooFar') > Math.max(half, 1) ? 'suspect' : 'unknown';
  }

  /** A sole neighbour's clock less ours, if the two stay apart. Nothing says which of them is wrong. */
  get soleDisagreementMs(): number | null {
    const [sole] = this.#readings.values();
    if (!sole || this.#readings.size > 1) return null;
    const apart = isRunning(sole) && !inStep(this.#ballotOf(sole).offset, this.#offset);
    return apart || sole.standing === 'tooFar' ? sole.offset - this.#offset : null;
  }

  /**
   * A link's first beacon may be a recording. It counts only where it can do no harm: among many, or from
   * a sole neighbour that is ahead, which we must follow before it follows us, and which moves no key.
   */
  #counted(): Reading[] {
    const voting = [...this.#readings.values()].filter(({ standing }) => standing === 'voting');
    if (this.rule === 'paper') return voting.filter(({ fresh }) => fresh);
    if (voting.length > FEW) return voting;
    return voting.filter((each) => isRunning(each) || (voting.length === 1 && each.offset > this.#offset));
  }

  /** A clock that is behind ours by no more than its beacon may have queued is taken to be ours. */
  #ballotOf({ link, offset, lagMs }: Reading): Ballot {
    const allowed = this.rule === 'paper' ? 0 : lagMs;
    return { link, offset: Math.max(offset, Math.min(offset + allowed, this.#offset)) };
  }

  #offsetAlone(): number {
    const keep = this.rule === 'paper' || isTrusted(this.#offset - this.#settledOffset);
    return keep ? this.#offset : this.#settledOffset;
  }

  #count(matches: (reading: Reading) => boolean): number {
    let count = 0;
    for (const reading of this.#readings.values()) if (matches(reading)) count++;
    return count;
  }
}

function isRunning({ heardAt, firstHeardAt }: Reading): boolean {
  return heardAt - firstHeardAt >= RUNNING_MS;
}

function inStep(a: number, b: number): boolean {
  return Math.abs(a - b) <= IN_SYNC_MS;
}
