import type { Finding, Job } from './worker.ts';

type Found = Exclude<Finding, { failure: string }>;

/** Reads one picture at a time. Closing it frees the pixels, and any invitation that it has seen. */
export class QrReader {
  readonly #worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  /** A worker that fails to start says so once, perhaps before it is asked anything. */
  readonly #broken = new Promise<Finding>((resolve) => {
    this.#worker.onerror = ({ message }) => resolve({ failure: message });
  });

  async read(job: Job): Promise<Found> {
    const answer = new Promise<Finding>((resolve) => {
      this.#worker.onmessage = ({ data }: MessageEvent<Finding>) => resolve(data);
    });
    this.#worker.postMessage(job, [job.picture]);
    const finding = await Promise.race([answer, this.#broken]);
    if ('failure' in finding) throw new Error(finding.failure);
    return finding;
  }

  close(): void {
    this.#worker.terminate();
  }
}
