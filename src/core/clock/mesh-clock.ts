/**
 * Mesh time: the system clock plus an offset that the vote moves. The system clock is never set.
 *
 * The clock guards secrets. Held back, it delays erasure; pushed ahead, it destroys keys for good.
 * So the offset is bounded, and erasure follows the lowest of the recent offsets, not the latest.
 */
import type { Uniform } from '../util/random.ts';
import type { LocalTime } from './epoch.ts';
import { type Ballot, type Vote, type VoteRule, vote } from './vote.ts';

export const VOTE_INTERVAL_MS = 5_000;
/** A neighbour further than this from the system clock has no vote, so the offset never exceeds it. */
export const MAX_OFFSET_MS = 10 * 60_000;
export const IN_SYNC_MS = 2_000;
const REMEMBERED_VOTES = 6;
/** The two clocks of a `LocalTime` parting by more than this means a sleep, or that someone set the time. */
const JUMP_MS = 2_000;

export type Standing = 'voting' | 'tooFar' | 'frozen';

/** What a neighbour's last beacon said. */
export interface Reading extends Ballot {
  standing: Standing;
  time: number;
  heardAt: number;
  /** Heard since the last vote. Clearing this flag is Algorithm 1's clearing of the table. */
  fresh: boolean;
}

export class MeshClock {
  rule: VoteRule;
  readonly #uniform: Uniform;
  readonly #readings = new Map<number, Reading>();
  #offset = 0;
  /** Starting from the lowest possible offset gives the first six votes time to correct a fast clock. */
  #recentOffsets: number[] = new Array<number>(REMEMBERED_VOTES).fill(-MAX_OFFSET_MS);
  #lowestOffset = -MAX_OFFSET_MS;
  #systemLessMonotonic: number;

  constructor(rule: VoteRule, uniform: Uniform, now: LocalTime) {
    this.rule = rule;
    this.#uniform = uniform;
    this.#systemLessMonotonic = now.system - now.monotonic;
  }

  get offset(): number {
    return this.#offset;
  }

  meshTime(now: LocalTime): number {
    return now.system + this.#offset;
  }

  /** The time by which keys are erased and packets expire. */
  erasureTime(now: LocalTime): number {
    return now.system + this.#lowestOffset;
  }

  reading(link: number): Readonly<Reading> | undefined {
    return this.#readings.get(link);
  }

  hear(link: number, time: number, now: LocalTime): void {
    const last = this.#readings.get(link);
    const offset = Math.round(time - now.system);
    const stuck = last?.time === time && (last.standing === 'frozen' || now.monotonic - last.heardAt > 1_000);
    const standing = stuck ? 'frozen' : Math.abs(offset) > MAX_OFFSET_MS ? 'tooFar' : 'voting';
    this.#readings.set(link, { link, offset, standing, time, heardAt: now.monotonic, fresh: true });
  }

  forget(link: number): void {
    this.#readings.delete(link);
  }

  /** Holds a round. With no ballot there is no vote, but the round still counts towards erasure. */
  round(): Vote | undefined {
    const ballots: Ballot[] = [];
    for (const reading of this.#readings.values()) {
      if (reading.fresh && reading.standing === 'voting') {
        ballots.push({ link: reading.link, offset: reading.offset });
      }
      reading.fresh = false;
    }
    const result = ballots.length > 0 ? vote(this.rule, ballots, this.#offset, this.#uniform) : undefined;
    if (result) this.#offset = result.adopted;
    this.#remember(this.#offset);
    return result;
  }

  /** Call before anything else at each new moment: readings taken before a jump are wrong by its size. */
  noticeJump(now: LocalTime): void {
    const jump = now.system - now.monotonic - this.#systemLessMonotonic;
    this.#systemLessMonotonic += jump;
    if (Math.abs(jump) < JUMP_MS) return;
    this.#readings.clear();
    // If a slow system clock was just corrected, the offset that made up for it must not erase twice.
    this.#remember(Math.min(this.#lowestOffset, 0));
  }

  /** Whether most of the neighbours that may vote agree with us. */
  get inSync(): boolean {
    const agreeing = this.#count(
      (r) => r.standing === 'voting' && Math.abs(r.offset - this.#offset) <= IN_SYNC_MS,
    );
    return agreeing > this.#count((r) => r.standing === 'voting') / 2;
  }

  /** What most neighbours say of this machine's system clock, if they say anything. */
  get systemClock(): 'confirmed' | 'suspect' | 'unknown' {
    const half = this.#readings.size / 2;
    if (this.#count((r) => r.standing === 'voting') > half) return 'confirmed';
    return this.#count((r) => r.standing === 'tooFar') > half ? 'suspect' : 'unknown';
  }

  #count(matches: (reading: Reading) => boolean): number {
    let count = 0;
    for (const reading of this.#readings.values()) if (matches(reading)) count++;
    return count;
  }

  #remember(offset: number): void {
    this.#recentOffsets = [...this.#recentOffsets.slice(1), offset];
    this.#lowestOffset = Math.min(...this.#recentOffsets);
  }
}
