/** Percentiles to three significant figures, in memory that does not grow with the number of values. */

export class Histogram {
  readonly #counts = new Map<number, number>();
  #total = 0;

  add(value: number): void {
    const bucket = Number(value.toPrecision(3));
    this.#counts.set(bucket, (this.#counts.get(bucket) ?? 0) + 1);
    this.#total++;
  }

  /** The least value that `share` of all are at or below. */
  percentile(share: number): number | null {
    let seen = 0;
    for (const [value, count] of [...this.#counts].sort(([a], [b]) => a - b)) {
      seen += count;
      if (seen >= share * this.#total) return value;
    }
    return null;
  }
}
