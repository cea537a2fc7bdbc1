/** A sweep: every combination of some settings, each run on several seeds and summed up. */
import { type Figures, figures, type Point, type Scenario } from '../core/api/simulator.ts';
import type { TraceReading } from '../core/api/trace.ts';

export type Setting = Exclude<keyof Scenario, 'relayAt' | 'seed' | 'untilConfirmed'>;
export type Axis = { name: Setting; values: (number | string)[] };
export type Measure = Exclude<keyof Figures, 'captured'>;

export const MEASURES = figures.keyof().options.filter((name) => name !== 'captured');

export interface Seeded extends Figures {
  seed: number;
}

/** The runs of one scenario. Each figure is their median, but `captured` is true if it is of any. */
export interface Summary extends Figures {
  scenario: Scenario;
  relayAt: Point[];
  /** The least and the greatest of each figure. */
  spread: Record<Measure, [number | null, number | null]>;
  runs: Seeded[];
  trace?: TraceReading;
}

export interface Sweep {
  axes: Axis[];
  traceName: string | undefined;
  summaries: Summary[];
}

export function combinations(base: Scenario, axes: Axis[]): Scenario[] {
  return axes.reduce(
    (scenarios, { name, values }) =>
      scenarios.flatMap((each) => values.map((value) => ({ ...each, [name]: value }))),
    [base],
  );
}

export function summarise(scenario: Scenario, relayAt: Point[], runs: Seeded[]): Summary {
  const ranked = MEASURES.map((name) => [name, rank(runs, name)] as const);
  const medians = Object.fromEntries(ranked.map(([name, values]) => [name, median(values)]));
  const spread = Object.fromEntries(
    ranked.map(([name, values]) => [name, [values[0] ?? null, values.at(-1) ?? null]]),
  );
  const captured = runs.some((run) => run.captured);
  return { ...medians, captured, scenario, relayAt, spread, runs } as Summary;
}

/** A run that never came into sync is the slowest of all. Any other missing figure is left out. */
function rank(runs: Figures[], name: Measure): (number | null)[] {
  const values = runs.map((run) => run[name]);
  const known = values.filter((value) => value !== null).sort((a, b) => a - b);
  return name === 'syncSeconds' ? [...known, ...values.filter((value) => value === null)] : known;
}

function median(ranked: (number | null)[]): number | null {
  const lower = ranked[(ranked.length - 1) >> 1] ?? null;
  const upper = ranked[ranked.length >> 1] ?? null;
  return lower === null || upper === null ? null : (lower + upper) / 2;
}
