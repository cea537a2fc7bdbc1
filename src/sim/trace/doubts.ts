/** Refuses a table that fits its layout, but whose values suggest another. Each flag settles its own doubt. */
import { clockAt } from './columns.ts';
import type { Layout } from './layout.ts';
import { badTrace, type TraceFile } from './lines.ts';
import { numbersIn } from './shapes.ts';
import type { Position, Row } from './source.ts';
import type { Units } from './units.ts';

interface Step {
  seconds: number;
  metres: number;
}

const SAMPLE_ROWS = 20_000;

export function raiseDoubts(file: TraceFile, layout: Layout, units: Units, rows: Iterable<Row>): void {
  const doubt =
    doubtOfDays(layout, units) ?? (layout.basis === 'columns' ? undefined : doubtOf(layout, units, rows));
  if (doubt) throw badTrace(file, doubt);
}

function doubtOf(
  { format, basis, columns, rows: cells }: Layout,
  units: Units,
  rows: Iterable<Row>,
): string | undefined {
  if (format === 'contacts' && basis === 'shape') return doubtOfContacts(cells.map(numbersIn));
  if (format !== 'positions' || !columns.includes('x')) return undefined;
  const sample: Position[] = [];
  for (const row of rows) if (row.kind === 'position' && sample.push(row) === SAMPLE_ROWS) break;
  const steps = stepsOf(sample, ({ node }) => node);
  const numbered = sample.every(({ node }) => /^\d+$/.test(node));
  if (basis === 'shape' && numbered) {
    if (couldBeIntervals(sample))
      return 'could hold positions or contacts with a start and an end: give --format positions or --format haggle';
    if (steps.filter(({ seconds, metres }) => seconds === 0 && metres > 0).length > steps.length / 10)
      return 'would put a node in two places at once, if its columns were time,node,x,y: name them with --columns';
    if (nodeCouldBeFirst(sample, steps))
      return 'could begin with the time or with the node: give --columns time,node,x,y or --columns node,time,x,y';
  }
  if (!units.lengthUnit && couldBeDegrees(sample, steps, basis === 'header')) {
    const named = (x: string, y: string): string =>
      columns.map((each) => (each === 'x' ? x : each === 'y' ? y : each)).join();
    return `could be in degrees or in metres: give --columns ${named('lat', 'lon')} (or ${named('lon', 'lat')}), or --length-unit m`;
  }
  if (basis !== 'header' && !units.timeUnit && !units.frameRate && numbered && couldBeFrames(sample, steps))
    return 'could count frames or seconds, since everyone barely moves: give --frame-rate, or --time-unit s';
  return undefined;
}

/** A spreadsheet may save a date as the days since 1900: from 25,569 in 1970 to 73,050 in 2099. */
function doubtOfDays({ columns, rows }: Layout, { timeUnit, frameRate }: Units): string | undefined {
  const times = numbersIn(rows.map((row) => row[clockAt(columns)] ?? ''));
  const [least, most] = [Math.min(...times), Math.max(...times)];
  if (
    timeUnit ||
    frameRate ||
    !(least >= 25_569 && most <= 73_050 && most - least < 31 && times.some(isPrecise))
  )
    return undefined;
  return "could count seconds, or days as a spreadsheet's dates do: give --time-unit s or --time-unit d";
}

function isPrecise(value: number): boolean {
  return Number(value.toFixed(3)) !== value;
}

function doubtOfContacts(rows: number[][]): string | undefined {
  const [times, as, bs] = [0, 1, 2].map((at) => rows.map((row) => row[at] ?? Number.NaN)) as [
    number[],
    number[],
    number[],
  ];
  if ([...as, ...bs].some((name) => name % 1 > 0 || name < 0))
    return 'has fractions or signs where "t i j" has nodes: name its columns with --columns, or give --format';
  // The two columns of nodes draw on the same names, and times soon outgrow those.
  const shared = (some: number[], others: number[]): number =>
    new Set(some.filter((each) => others.includes(each))).size;
  const excess = Math.max(...bs) / Math.max(...times, ...as);
  if (
    (excess > 1 && shared(times, as) > shared(as, bs)) ||
    (excess > 10 && shared(as, bs) === 0 && new Set(bs).size > 1)
  )
    return 'could have its time first or last: give --columns time,a,b or --columns a,b,time';
  return undefined;
}

/** From each row to the next of the same walker. */
function stepsOf(rows: Position[], walkerOf: (row: Position) => string | number): Step[] {
  const latest = new Map<string | number, Position>();
  return rows.flatMap((row) => {
    const before = latest.get(walkerOf(row));
    latest.set(walkerOf(row), row);
    return before
      ? [
          {
            seconds: Math.abs(row.time - before.time),
            metres: Math.hypot(row.x - before.x, row.y - before.y),
          },
        ]
      : [];
  });
}

/** The value that nine in ten stay within. */
function usual(values: number[]): number {
  return values.sort((a, b) => a - b)[Math.floor(0.9 * (values.length - 1))] ?? 0;
}

function couldBeIntervals(rows: Position[]): boolean {
  return (
    rows.every(({ time, x, y }) => Number.isInteger(time) && x >= 0 && x <= y) &&
    rows.some(({ x, y }) => x < y) &&
    rows.some(({ x }) => x !== rows[0]?.x) &&
    // Nodes that meet are numbered alike, and a clock soon outgrows their numbers.
    usual(rows.map(({ time }) => time)) <= 10 * usual(rows.map(({ node }) => Number(node)))
  );
}

/** Rows that share their first column would then be a walk, in far shorter steps than the nodes' own. */
function nodeCouldBeFirst(rows: Position[], steps: Step[]): boolean {
  const others = stepsOf(rows, ({ time }) => time);
  const stride = (some: Step[]): number => usual(some.map(({ metres }) => metres));
  return (
    others.length >= 4 &&
    rows.every(({ time }) => Number.isInteger(time)) &&
    3 * stride(others) < stride(steps)
  );
}

/** In metres, a crowd in degrees would stand on a doormat, measured to a tenth of a millimetre. */
function couldBeDegrees(rows: Position[], steps: Step[], named: boolean): boolean {
  const axes = [rows.map(({ x }) => x), rows.map(({ y }) => y)];
  const reach = axes.map((values) => Math.max(...values.map(Math.abs)));
  if (Math.max(...reach) > 180 || Math.min(...reach) > 90) return false;
  const extent = Math.max(...axes.map((values) => Math.max(...values) - Math.min(...values)));
  const precise = axes.flat().some(isPrecise);
  const limit = named ? (precise ? 1 : 0) : precise ? 10 : 0.25;
  return extent > 0 && extent < limit && usual(steps.map(({ metres }) => metres)) < 0.05;
}

/** With frames taken for seconds, people walk at a tenth of their pace or less. */
function couldBeFrames(rows: Position[], steps: Step[]): boolean {
  const moves = steps.filter(({ metres }) => metres > 0);
  return (
    moves.length > 0 &&
    rows.every(({ time }) => Number.isInteger(time)) &&
    usual(moves.map(({ seconds }) => seconds)) <= 30 &&
    usual(moves.map(({ metres, seconds }) => metres / seconds)) < 0.25
  );
}
