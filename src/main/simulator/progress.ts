/** Progress on stderr: one line that is rewritten on a terminal, and a line for each tenth elsewhere. */

/** A run that ends sooner than this shows none. */
const QUIET_MS = 2_000;
const CLEAR_LINE = '\r\x1b[K';

export class ProgressLine {
  readonly #began = performance.now();
  #tenths = 0;

  show(done: number, total: number): void {
    const elapsed = performance.now() - this.#began;
    const share = done / total;
    if (share === 0 || (elapsed < QUIET_MS && total === 1)) return;
    const left = Math.ceil((elapsed * (1 - share)) / share / 1000);
    const line = `${Math.floor(100 * share)}% of ${total} ${total === 1 ? 'run' : 'runs'}, about ${left} s left`;
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE + line);
    else if (Math.floor(10 * share) > this.#tenths) process.stderr.write(`${line}\n`);
    this.#tenths = Math.floor(10 * share);
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  }
}
