/** Time as the keys see it: 30-second epochs, the same for everyone. */
import type { Lifetime } from '../limits.ts';

export const EPOCH_MS = 30_000;
/** 2026-01-01T00:00:00Z. */
export const EPOCH_ZERO_MS = 1_767_225_600_000;
/** The leaves of the key tree: 31.9 years. */
export const EPOCH_COUNT = 32 ** 5;
/** The longest lifetime, plus two clocks that are each 10 minutes off. */
export const MAX_EPOCHS_AHEAD = (80 * 60_000) / EPOCH_MS;
/** Keys that are ahead by more than this are worth replacing. Up to it, waiting is less trouble. */
export const LONG_WAIT_MS = 15 * 60_000;
/** No packet stays on the mesh for longer after it has come. */
export const LONGEST_STAY_MS = (MAX_EPOCHS_AHEAD + 2) * EPOCH_MS;

/** A moment, read from both of the machine's clocks, in milliseconds. */
export interface LocalTime {
  /** Since 1970. The user, the system or a sleep can make it jump. */
  system: number;
  /** Since any origin. It never jumps, so deadlines are set on it. */
  monotonic: number;
}

export function epochAt(time: number): number {
  return Math.min(Math.max(Math.floor((time - EPOCH_ZERO_MS) / EPOCH_MS), 0), EPOCH_COUNT - 1);
}

export function startOf(epoch: number): number {
  return EPOCH_ZERO_MS + epoch * EPOCH_MS;
}

/** The paper's smooth rollover: the previous epoch is still readable, anything older is not. */
export function oldestEpochAt(time: number): number {
  return Math.max(epochAt(time) - 1, 0);
}

/** A packet lives through its target epoch and the next, so a minute's packet targets the current one. */
export function targetEpoch(time: number, lifetime: Lifetime): number {
  return Math.min(epochAt(time) + (lifetime * 1000) / EPOCH_MS - 2, EPOCH_COUNT - 1);
}

/** How long until a 1-minute packet opens again, if keys were erased ahead of `time`; else 0. */
export function keysAheadMs(oldestKey: number, time: number): number {
  return oldestKey > epochAt(time) ? startOf(oldestKey) - time : 0;
}

/** When a packet for this target epoch stops being carried, and its key is erased. */
export function expiryOf(epoch: number): number {
  return startOf(epoch + 2);
}
