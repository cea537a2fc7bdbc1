/**
 * The offset by which keys are erased. Erasing cannot be undone, so it is the lowest that the vote has
 * lately given, and is ahead of the system clock only as far as two neighbours have been at once.
 */
import type { Ballot } from './vote.ts';

const MEMORY_MS = 30_000;

export class ErasureOffset {
  readonly #startedAt: number;
  /** How far ahead of the system clock two neighbours have borne us out. */
  #backedMs = 0;
  #recent: { offset: number; at: number }[] = [];
  #lowest = 0;
  /** When the oldest of `#recent` is to be forgotten. The last never is. */
  #forgetAt = Number.POSITIVE_INFINITY;

  /** Starting from the lowest possible offset gives the first votes time to correct a fast clock. */
  constructor(lowestPossible: number, now: number) {
    this.#startedAt = now;
    this.#remember(lowestPossible, now);
  }

  get lowest(): number {
    return this.#lowest;
  }

  voted(offset: number, ballots: Ballot[], now: number): void {
    const [latest = offset, secondLatest = 0] = ballots.map((each) => each.offset).sort((a, b) => b - a);
    this.#backedMs = Math.max(Math.min(offset, Math.max(this.#backedMs, secondLatest)), 0);
    // A node that starts ahead of all its neighbours is slow to go back to them, and its keys must wait.
    const starting = now - this.#startedAt < MEMORY_MS;
    this.#remember(Math.min(offset, this.#backedMs, starting ? latest : offset), now);
  }

  /** If a slow system clock was just corrected, the offset that made up for it must not erase twice. */
  systemClockJumped(now: number): void {
    this.#backedMs = 0;
    this.#remember(Math.min(this.#lowest, 0), now);
  }

  /** Forgets the votes that are too old. */
  advance(now: number): void {
    while (now >= this.#forgetAt) {
      this.#recent.shift();
      this.#review();
    }
  }

  #remember(offset: number, at: number): void {
    this.#recent.push({ offset, at });
    this.#review();
  }

  #review(): void {
    this.#lowest = Math.min(...this.#recent.map(({ offset }) => offset));
    const [oldest, next] = this.#recent;
    this.#forgetAt = oldest && next ? oldest.at + MEMORY_MS : Number.POSITIVE_INFINITY;
  }
}
