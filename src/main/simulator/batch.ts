/** Runs many scenarios on several seeds each, a few at a time. */
import { totalmem } from 'node:os';
import type { Scenario } from '../../core/api/simulator.ts';
import { type Summary, summarise } from '../../sim/sweep.ts';
import type { Measured, TraceOnDisk } from './jobs.ts';
import { type Launched, launch } from './launch.ts';

/** The runs that go at once share half of the machine's memory, but none gets less than this. */
const LEAST_HEAP_MIB = 4096;

export interface Batch {
  scenarios: Scenario[];
  /** Each scenario runs on this many seeds, counting up from its own. */
  runs: number;
  jobs: number;
  trace: TraceOnDisk | undefined;
}

/** `done` counts the runs, with those under way as fractions. */
export type OnProgress = (done: number, total: number) => void;

interface Task {
  scenario: Scenario;
  share: number;
  measured?: Measured;
}

export async function runBatch(
  { scenarios, runs, jobs, trace }: Batch,
  onProgress: OnProgress,
): Promise<Summary[]> {
  const groups = scenarios.map((scenario) =>
    Array.from(
      { length: runs },
      (_, i): Task => ({ scenario: { ...scenario, seed: scenario.seed + i }, share: 0 }),
    ),
  );
  const tasks = groups.flat();
  const waiting = [...tasks];
  const running = new Set<Launched>();
  const heapMiB = Math.max(Math.floor(totalmem() / 2 ** 21 / Math.min(jobs, tasks.length)), LEAST_HEAP_MIB);

  async function work(): Promise<void> {
    for (let task = waiting.shift(); task; task = waiting.shift()) await perform(task);
  }

  async function perform(task: Task): Promise<void> {
    const launched = launch({ type: 'measure', scenario: task.scenario, trace }, heapMiB, (report) => {
      if (report.type === 'measured') task.measured = report;
      task.share = report.type === 'progress' ? report.share : 1;
      onProgress(
        tasks.reduce((done, { share }) => done + share, 0),
        tasks.length,
      );
    });
    running.add(launched);
    await launched.ended.finally(() => running.delete(launched));
  }

  try {
    await Promise.all(Array.from({ length: jobs }, work));
  } finally {
    waiting.length = 0;
    for (const launched of running) launched.cancel();
  }
  return groups.map(summaryOf);
}

function summaryOf(group: Task[]): Summary {
  const runs = group.map(({ scenario, measured }) => {
    if (!measured) throw new Error('A simulation ended without a result.');
    return { seed: scenario.seed, ...measured.figures };
  });
  const { scenario, measured } = group[0] as Task;
  return { ...summarise(scenario, measured?.relayAt ?? [], runs), trace: measured?.trace };
}
