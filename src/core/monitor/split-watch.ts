/**
 * Tells a split from a clock that is still on its way. Two groups that each agree, and share few links,
 * outvote those links on both sides; from here that is a neighbour whose different time does not move.
 */
import { IN_SYNC_MS } from '../clock/mesh-clock.ts';

export const SPLIT_AFTER_MS = 60_000;

export class SplitWatch {
  #apart: { byMs: number; since: number } | undefined;

  /** `differenceMs` is its clock less ours; null while it has no vote, or we are not in sync ourselves. */
  observe(differenceMs: number | null, now: number): void {
    if (differenceMs === null || Math.abs(differenceMs) <= IN_SYNC_MS) this.#apart = undefined;
    else if (!this.#apart || Math.abs(differenceMs - this.#apart.byMs) > IN_SYNC_MS) {
      this.#apart = { byMs: differenceMs, since: now };
    }
  }

  isSplit(now: number): boolean {
    return this.#apart !== undefined && now - this.#apart.since >= SPLIT_AFTER_MS;
  }
}
