/** When keys are erased, and how far. Erasure cannot be undone, so a wildly wrong date must not drive it. */
import { oldestEpochAt } from '../clock/epoch.ts';
import { MAX_OFFSET_MS } from '../clock/mesh-clock.ts';
import { ask, type Task } from './jobs.ts';

export const MAX_UNCONFIRMED_GAP_MS = 48 * 3_600_000;

export interface ErasureState {
  /** The oldest epoch whose key exists. */
  oldest: number;
  /** The latest system time that the profile has believed. */
  lastSeen: number;
}

export interface ErasurePlan extends ErasureState {
  /** The date is in doubt, and erasure waits for the user or the neighbours to confirm it. */
  doubted: boolean;
}

export interface ErasureTimes {
  system: number;
  /** See `MeshClock.erasureTime`; the system time itself where there is no mesh. */
  erasure: number;
}

/** A new key starts as far back as the mesh may turn out to be. Nobody has had its card, so that exposes nothing. */
export function stateOfNewKey(now: number): ErasureState {
  return { oldest: oldestEpochAt(now - MAX_OFFSET_MS), lastSeen: now };
}

export function planErasure(state: ErasureState, times: ErasureTimes, dateConfirmed: boolean): ErasurePlan {
  const ceiling = state.lastSeen + MAX_UNCONFIRMED_GAP_MS;
  const doubted = times.system > ceiling && !dateConfirmed;
  return {
    doubted,
    oldest: Math.max(state.oldest, oldestEpochAt(doubted ? Math.min(ceiling, times.erasure) : times.erasure)),
    // A doubted date is not recorded, or every restart would erase another 48 hours.
    lastSeen: doubted ? state.lastSeen : Math.max(state.lastSeen, times.system),
  };
}

export class Eraser {
  /** No key of an earlier epoch exists, in memory or on disk. */
  oldestEpoch: number;
  lastSeen: number;
  /** The system clock has leapt more than 48 hours, and erasure waits for the date to be confirmed. */
  dateInDoubt = false;
  /** The system time of the last erasure in this run. */
  erasedAt: number | null = null;
  /** Ahead of `oldestEpoch` while a write is under way, or has failed. */
  #oldestInMemory: number;

  constructor({ oldest, lastSeen }: ErasureState) {
    this.oldestEpoch = this.#oldestInMemory = oldest;
    this.lastSeen = lastSeen;
  }

  /** The time by which history is erased: it stops where the keys do while the date is in doubt. */
  believed(system: number): number {
    return Math.min(system, this.lastSeen + MAX_UNCONFIRMED_GAP_MS);
  }

  /** Erases whatever has expired by `times`. It asks for no job when nothing has. */
  *erase(times: ErasureTimes, dateConfirmed: boolean): Task {
    const plan = planErasure({ oldest: this.#oldestInMemory, lastSeen: this.lastSeen }, times, dateConfirmed);
    this.dateInDoubt = plan.doubted;
    this.lastSeen = plan.lastSeen;
    // Memory first: a disk that fails must not keep a key alive there too.
    if (plan.oldest > this.#oldestInMemory) yield* ask('eraseBefore', plan.oldest);
    this.#oldestInMemory = plan.oldest;
    if (plan.oldest === this.oldestEpoch) return;
    yield* ask('saveKeys', plan.lastSeen);
    this.oldestEpoch = plan.oldest;
    this.erasedAt = times.system;
  }
}
