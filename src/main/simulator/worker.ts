/** A worker thread that runs one simulation. */
import { constants, setPriority } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import type { Scenario, Watch } from '../../core/api/simulator.ts';
import { VOTE_RULES } from '../../core/clock/vote.ts';
import { Refusal } from '../../core/util/refusal.ts';
import { Run } from '../../sim/run.ts';
import { checkWatchable, viewOf } from '../../sim/view.ts';
import { startCryptography } from '../crypto/start.ts';
import type { Job, Report, TraceOnDisk } from './jobs.ts';
import { traceInMemory, traceOnDisk } from './trace-file.ts';

/** No more reports than this, so that they are no burden to the thread that relays. */
const REPORT_MS = 250;

function report(message: Report): void {
  parentPort?.postMessage(message);
}

/** Returns the function that says whether a report is due. */
function throttle(): () => boolean {
  let next = 0;
  return () => {
    if (performance.now() < next) return false;
    next = performance.now() + REPORT_MS;
    return true;
  };
}

async function measure(scenario: Scenario, trace: TraceOnDisk | undefined): Promise<void> {
  const run = await Run.of(scenario, trace && traceOnDisk(trace.path, trace.options));
  const due = throttle();
  while (!run.finished) {
    run.step();
    if (due()) report({ type: 'progress', share: run.seconds / run.movement.duration });
  }
  report({ type: 'measured', figures: run.figures(), relayAt: run.relayAt, trace: run.movement.reading });
}

async function watch({ scenario, compare, speed, trace }: Watch): Promise<void> {
  // On Linux this lowers the calling thread alone. Elsewhere it would lower the live node with it.
  if (process.platform === 'linux') setPriority(constants.priority.PRIORITY_LOW);
  const file = trace && traceInMemory(trace.name, Buffer.from(trace.base64, 'base64'), trace);
  const rules = compare ? VOTE_RULES : [scenario.vote];
  const runs = await Promise.all(rules.map((vote) => Run.of({ ...scenario, vote }, file)));
  const [first] = runs as [Run];
  checkWatchable(first);
  const { duration, samplePositions, reading } = first.movement;
  const due = throttle();
  for (const began = performance.now(); !first.finished; ) {
    for (const run of runs) run.step();
    if (first.finished || due()) {
      const state = first.finished ? 'finished' : 'running';
      const picture = {
        seconds: first.seconds,
        duration,
        toScale: samplePositions !== null,
        trace: reading,
        views: runs.map(viewOf),
      };
      report({ type: 'picture', simulation: { state, failure: null, ...picture } });
    }
    const early = speed > 0 ? began + (1000 * first.seconds) / speed - performance.now() : 0;
    if (early > 0 && !first.finished) await sleep(early);
  }
}

const job = workerData as Job;
try {
  if ((job.type === 'measure' ? job : job.watch).scenario.crypto === 'real') await startCryptography();
  await (job.type === 'measure' ? measure(job.scenario, job.trace) : watch(job.watch));
} catch (error) {
  if (!(error instanceof Refusal)) throw error;
  const flags = job.type === 'watch' && / --[a-z]/.test(error.message);
  const hint = flags ? ' For flags, run "fosam sim --trace FILE" in a terminal.' : '';
  report({ type: 'refused', code: error.code, error: error.message + hint });
}
