/** A worker thread: one engine, one job at a time. */
import { parentPort } from 'node:worker_threads';
import { Engine } from '../../../core/crypto/engine.ts';
import { loadGroup } from '../../../core/crypto/group.ts';
import { systemRandom } from '../system.ts';
import { type Job, perform } from './jobs.ts';

await loadGroup();
const engine = new Engine(systemRandom);
parentPort?.on('message', (job: Job) => {
  perform(engine, job, (report, transfer) => parentPort?.postMessage(report, transfer));
});
