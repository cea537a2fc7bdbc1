/** Runs pieces of work one at a time, in the order given. One that fails does not hold up the next. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();

  take(work: () => Promise<void>): Promise<void> {
    const turn = this.#last.then(work);
    this.#last = turn.catch(() => undefined);
    return turn;
  }

  /** Waits for all the work given so far. */
  async finish(): Promise<void> {
    await this.#last;
  }
}
