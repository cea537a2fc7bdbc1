/** A sweep as CSV: one row for each run, with all its settings. A figure that is null is left empty. */
import { scenario } from '../../core/api/simulator.ts';
import { MEASURES, type Setting, type Sweep } from '../sweep.ts';
import { relayPlaces } from './text.ts';

/** These come last, so that every other column is where a script written before them expects it. */
const LATER_SETTINGS = ['untilConfirmed', 'tail', 'leadIn'] as const;
const LATER_OUTCOMES = ['confirmedRatio', 'slotShare'] as const;
const ELSEWHERE: readonly string[] = ['relayAt', 'seed', ...LATER_SETTINGS, ...LATER_OUTCOMES];
const SETTINGS = scenario.keyof().options.filter((name) => !ELSEWHERE.includes(name)) as Setting[];
const OUTCOMES = [
  'seed',
  ...MEASURES.filter((name) => !ELSEWHERE.includes(name)),
  'captured',
  ...LATER_OUTCOMES,
] as const;

export function toCsv({ summaries, traceName }: Sweep): string {
  const rows = summaries.flatMap((summary) =>
    summary.runs.map((run) => [
      traceName,
      ...SETTINGS.map((name) => summary.scenario[name]),
      relayPlaces(summary),
      ...OUTCOMES.map((name) => run[name]),
      ...LATER_SETTINGS.map((name) => summary.scenario[name]),
    ]),
  );
  const header = ['trace', ...SETTINGS, 'relayAt', ...OUTCOMES, ...LATER_SETTINGS];
  return [header, ...rows].map((row) => `${row.map(field).join(',')}\r\n`).join('');
}

function field(value: string | number | boolean | null | undefined): string {
  if (typeof value !== 'string') return `${value ?? ''}`;
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
