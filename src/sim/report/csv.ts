/** A sweep as CSV: one row for each run, with all its settings. A figure that is null is left empty. */
import { scenario } from '../../core/api/simulator.ts';
import { MEASURES, type Sweep } from '../sweep.ts';
import { relayPlaces } from './text.ts';

const SETTINGS = scenario.keyof().options.filter((name) => name !== 'relayAt' && name !== 'seed');
const OUTCOMES = ['seed', ...MEASURES, 'captured'] as const;

export function toCsv({ summaries, traceName }: Sweep): string {
  const rows = summaries.flatMap((summary) =>
    summary.runs.map((run) => [
      traceName,
      ...SETTINGS.map((name) => summary.scenario[name]),
      relayPlaces(summary),
      ...OUTCOMES.map((name) => run[name]),
    ]),
  );
  const header = ['trace', ...SETTINGS, 'relayAt', ...OUTCOMES];
  return [header, ...rows].map((row) => `${row.map(field).join(',')}\r\n`).join('');
}

function field(value: string | number | boolean | null | undefined): string {
  if (typeof value !== 'string') return `${value ?? ''}`;
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
