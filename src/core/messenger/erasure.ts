/** How far the keys may be erased. Erasure cannot be undone, so a wildly wrong date must not drive it. */
import { oldestEpochAt } from '../clock/epoch.ts';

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
