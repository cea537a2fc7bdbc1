/** A sweep for the terminal. */
import { MEASURES, type Measure, type Summary, type Sweep } from '../sweep.ts';
import { describeReading } from '../trace/describe.ts';
import { flagOf, inWords, isMeasured, WORDING } from './wording.ts';

const HEADLINES: Measure[] = [
  'syncSeconds',
  'deliveryRatio',
  'confirmedRatio',
  'crossingToAhead',
  'crossingToBehind',
  'latencyP50Ms',
  'overhead',
  'slotShare',
];

export function toText(sweep: Sweep): string {
  const trace = sweep.summaries[0]?.trace;
  return trace ? `Read as ${describeReading(trace)}.\n${table(sweep)}` : table(sweep);
}

function table({ axes, summaries }: Sweep): string {
  if (axes.length === 0) return aligned(inFull(summaries[0] as Summary));
  const measures = HEADLINES.filter((name) => isMeasured(summaries, name));
  const liars = summaries.some(({ scenario }) => scenario.attackers > 0);
  return aligned([
    [
      ...axes.map(({ name }) => flagOf(name)),
      ...measures.map((name) => WORDING[name].label),
      liars ? 'clock captured' : '',
    ],
    ...summaries.map((summary) => [
      ...axes.map(({ name }) => `${summary.scenario[name]}`),
      ...measures.map((name) => cell(summary, name)),
      liars ? captures(summary) : '',
    ]),
  ]);
}

export function captures({ runs }: Summary): string {
  const count = runs.filter(({ captured }) => captured).length;
  return count === 0 ? 'no' : `in ${count} of ${runs.length}`;
}

export function relayPlaces({ relayAt }: Summary): string {
  return relayAt.map(({ x, y }) => `${x},${y}`).join('  ');
}

function inFull(summary: Summary): string[][] {
  const rows = MEASURES.filter((name) => isMeasured([summary], name)).map((name) => [
    WORDING[name].label,
    cell(summary, name),
  ]);
  if (summary.scenario.attackers > 0) rows.push(['clock captured', captures(summary)]);
  if (summary.relayAt.length > 0) rows.push(['relays at x,y (m)', relayPlaces(summary)]);
  return rows;
}

function cell(summary: Summary, name: Measure): string {
  const { median, range } = inWords(summary, name);
  return range ? `${median} (${range})` : median;
}

function aligned(rows: string[][]): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows
    .map((row) =>
      row
        .map((text, column) => text.padEnd(width(column)))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
