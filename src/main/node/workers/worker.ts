/** A worker thread: one engine, one job at a time. */
import { parentPort } from 'node:worker_threads';
import { Engine } from '../../../core/crypto/engine.ts';
import { startCryptography } from '../../crypto/start.ts';
import { systemRandom } from '../system.ts';
import { type CryptoJob, perform } from './jobs.ts';

await startCryptography();
const engine = new Engine(systemRandom);
parentPort?.on('message', (job: CryptoJob) => {
  perform(engine, job, (report, transfer) => parentPort?.postMessage(report, transfer));
});
