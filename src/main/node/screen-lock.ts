/** The screen lock: the keys stay, and nothing private is answered or pushed. It does not last for ever. */
import type { ApiEvent } from '../../core/api.ts';

const LONGEST_MS = 12 * 3_600_000;
const MAX_WRONG_PASSPHRASES = 5;

export class ScreenLock {
  /** What was on its way out as the lock fell. The chat itself holds back what comes later. */
  readonly held: ApiEvent[] = [];
  wrongPassphrases = 0;
  readonly #since: number;

  constructor(monotonic: number) {
    this.#since = monotonic;
  }

  /** Whether it is time for the full lock. */
  isSpent(monotonic: number): boolean {
    return monotonic - this.#since >= LONGEST_MS || this.wrongPassphrases >= MAX_WRONG_PASSPHRASES;
  }
}
