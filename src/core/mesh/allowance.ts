/** A token bucket: it fills at a steady rate up to its size, and can be overdrawn by as much. */
export class Allowance {
  readonly #perMs: number;
  readonly #size: number;
  #left: number;
  #filledAt: number;

  constructor(perSecond: number, size: number, start: 'full' | 'empty', now: number) {
    this.#perMs = perSecond / 1000;
    this.#size = size;
    this.#left = start === 'full' ? size : 0;
    this.#filledAt = now;
  }

  left(now: number): number {
    this.#left = Math.min(this.#left + (now - this.#filledAt) * this.#perMs, this.#size);
    this.#filledAt = now;
    return this.#left;
  }

  /** Spends `amount` if that leaves at least `spared`. */
  afford(amount: number, spared: number, now: number): boolean {
    if (this.left(now) < amount + spared) return false;
    this.#left -= amount;
    return true;
  }

  overdraw(amount: number, now: number): void {
    this.#left = Math.max(this.left(now) - amount, -this.#size);
  }
}
