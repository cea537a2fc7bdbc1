/** Runs of the simulator, each made once and kept as a line of JSON. */
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { type Figures, type Scenario, scenario } from '../../src/core/api/simulator.ts';
import { traceInMemory } from '../../src/main/simulator/trace-file.ts';
import { Run } from '../../src/sim/run.ts';

export const TIMELINE_STEP_SECONDS = 900;

export type Settings = Partial<Scenario>;
export type Outcome = Pick<Figures, (typeof KEPT)[number]>;

export interface Result extends Outcome {
  settings: Settings;
  cpuSeconds: number;
  /** For a trace: the figures so far, at each step. */
  timeline?: Outcome[];
}

const KEPT = ['seconds', 'syncSeconds', 'syncShare', 'captured', 'sent', 'arrived', 'delivered'] as const;

export class Runs {
  readonly #file: string;
  readonly #trace: string | undefined;
  readonly #known = new Map<string, Result>();

  constructor(file: string, trace: string | undefined) {
    this.#file = file;
    this.#trace = trace;
    const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
    for (const line of lines.filter((each) => each.trim())) {
      const result = JSON.parse(line) as Result;
      this.#known.set(keyOf(result.settings), result);
    }
  }

  /** The results of seeds 1 to `seeds`. */
  async of(settings: Settings, seeds: number): Promise<Result[]> {
    const results: Result[] = [];
    for (let seed = 1; seed <= seeds; seed++) {
      const seeded = { ...settings, seed };
      results.push(this.#known.get(keyOf(seeded)) ?? (await this.#make(seeded)));
    }
    return results;
  }

  async #make(settings: Settings): Promise<Result> {
    const before = process.cpuUsage();
    const path = settings.model === 'trace' && this.#trace;
    const trace = path ? traceInMemory(basename(path), readFileSync(path)) : undefined;
    const run = await Run.of(scenario.parse(settings), trace);
    const timeline: Outcome[] = [];
    while (!run.finished && !isDecided(run)) {
      run.step();
      if (trace && run.seconds % TIMELINE_STEP_SECONDS === 0) timeline.push(outcomeOf(run));
    }
    const cpuSeconds = Math.round(process.cpuUsage(before).user / 1e5) / 10;
    const result = { settings, ...outcomeOf(run), cpuSeconds, ...(trace && { timeline }) };
    appendFileSync(this.#file, `${JSON.stringify(result)}\n`);
    this.#known.set(keyOf(settings), result);
    return result;
  }
}

/** Whether running on could change neither the time to sync nor the share delivered. */
function isDecided(run: Run): boolean {
  const { interval, lifetime, model } = run.scenario;
  if (model === 'trace') return false;
  const { syncSeconds, sent, delivered } = run.figures();
  if (interval === 0) return syncSeconds !== null;
  return run.seconds > run.movement.duration - lifetime && delivered === sent;
}

function outcomeOf(run: Run): Outcome {
  const figures = run.figures();
  return Object.fromEntries(KEPT.map((name) => [name, figures[name]])) as Outcome;
}

/** Settings that differ only in naming a default are one run. */
function keyOf(settings: Settings): string {
  return JSON.stringify(scenario.parse(settings));
}
