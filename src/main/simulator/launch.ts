/** Starts a job on a thread of its own, with a heap of its own. */
import { Worker } from 'node:worker_threads';
import { Refusal } from '../../core/util/refusal.ts';
import type { Job, Report } from './jobs.ts';

/** A run makes short-lived objects by the million, and a larger nursery lets most of them die there. */
const NURSERY_MIB = 96;

export interface Launched {
  /** Resolves when the job has ended or been cancelled, and rejects if it was refused or failed. */
  ended: Promise<void>;
  cancel(): void;
}

export function launch(job: Job, heapMiB: number, onReport: (report: Report) => void): Launched {
  const worker = new Worker(new URL('./sim-worker.js', import.meta.url), {
    workerData: job,
    resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MIB, maxOldGenerationSizeMb: heapMiB },
  });
  const ended = new Promise<void>((resolve, reject) => {
    worker.on('message', (report: Report) => {
      if (report.type === 'refused') reject(new Refusal(report.code, report.error));
      else onReport(report);
    });
    worker.on('error', (error: NodeJS.ErrnoException) => {
      const advice = `The simulation needs over ${heapMiB} MiB: try fewer users or a longer interval.`;
      reject(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? new Refusal('simulationTooLarge', advice) : error);
    });
    worker.on('exit', () => resolve());
  });
  return { ended, cancel: () => void worker.removeAllListeners('message').terminate() };
}
