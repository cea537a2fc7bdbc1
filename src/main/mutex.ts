/** Runs pieces of work one at a time, in the order given. One that fails does not hold up the next. */
export class Mutex {
  #last: Promise<unknown> = Promise.resolve();

  run<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => undefined);
    return result;
  }

  /** Waits for all the work given so far. */
  async idle(): Promise<void> {
    await this.#last;
  }
}
