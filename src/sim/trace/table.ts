/** Reads the rows of a table as a stream, and names the first line that is not one. */
import type { TraceColumn } from '../../core/api/trace.ts';
import { CLOCKS, clockAt, type TableFormat } from './columns.ts';
import { DEGREE_LIMITS, projected } from './degrees.ts';
import { raiseDoubts } from './doubts.ts';
import {
  type DecimalMark,
  fieldsOf,
  LARGEST,
  markOf,
  quoted,
  readDate,
  readName,
  readNumber,
} from './fields.ts';
import { type Layout, layoutOf } from './layout.ts';
import { badLine, filledLines, type TraceFile } from './lines.ts';
import { MESSAGE_EVENTS } from './shapes.ts';
import type { Row, Source } from './source.ts';
import { inMetres, inSeconds, statedUnits, type Units } from './units.ts';

const NUMERIC: readonly TraceColumn[] = [...CLOCKS, 'end', 'duration', 'x', 'y', 'lat', 'lon'];

export function readTable(file: TraceFile, stated: TableFormat | undefined): Source {
  const layout = layoutOf(file, stated);
  const units = statedUnits(file, layout);
  const mark = decimalMark(file, layout);
  function* rows(): Generator<Row> {
    for (const { number, fields } of bodyOf(file, layout))
      yield* rowsIn(fields, layout, mark, units, (fault) => badLine(file, number, fault));
  }
  raiseDoubts(file, layout, units, rows());
  const { format, columns } = layout;
  const understood = {
    format,
    columns,
    ...(units.frameRate ? { frameRate: units.frameRate } : { timeUnit: units.timeUnit ?? 's' }),
    ...(columns.includes('x') && { lengthUnit: units.lengthUnit ?? 'm' }),
  };
  return columns.includes('lat') ? projected({ understood, rows }) : { understood, rows };
}

function* bodyOf(file: TraceFile, layout: Layout): Generator<{ number: number; fields: string[] }> {
  for (const { number, text } of filledLines(file)) {
    // Files that were joined end to end repeat their header.
    if (number < layout.firstLine || text === layout.header?.text) continue;
    yield { number, fields: fieldsOf(text, layout.separator).slice(layout.margin) };
  }
}

/** The first number that can be read only one way decides for the whole file. */
function decimalMark(file: TraceFile, layout: Layout): DecimalMark {
  const columns = layout.columns.flatMap((column, at) => (NUMERIC.includes(column) ? [at] : []));
  const timeAt = clockAt(layout.columns);
  const doubts = new Map<string, { number: number; field: string }>();
  let wholeTimes = false;
  for (const { number, fields } of bodyOf(file, layout)) {
    for (const at of columns) {
      const field = fields[at] ?? '';
      const mark = markOf(field);
      if (mark) return mark;
      const sign = /^[+-]?\d+([.,])\d{3}$/.exec(field)?.[1];
      if (sign && !doubts.has(sign) && (sign === ',' || at === timeAt)) doubts.set(sign, { number, field });
      wholeTimes ||= at === timeAt && /^\d{2,3}$/.test(field);
    }
  }
  // Three decimals after a point are ordinary, unless other times have none: 980, 1.000, 1.020.
  const doubt = doubts.get(',') ?? (wholeTimes ? doubts.get('.') : undefined);
  if (!doubt) return '.';
  throw badLine(
    file,
    doubt.number,
    `the mark in "${doubt.field}" could be for decimals or thousands, so save the numbers without grouping`,
  );
}

function rowsIn(
  fields: string[],
  { format, columns, width }: Layout,
  mark: DecimalMark,
  units: Units,
  refuse: (fault: string) => Error,
): Row[] {
  const has = (column: TraceColumn): boolean => columns.includes(column);
  const text = (column: TraceColumn): string => {
    const field = fields[columns.indexOf(column)];
    if (!field) throw refuse(`"${column}" is missing from "${columns.join(', ')}"`);
    return field;
  };
  const number = (column: TraceColumn, kind: string): number => {
    const value = readNumber(text(column), mark);
    if (value === undefined) throw refuse(`${column} is ${quoted(text(column))}, which is not ${kind}`);
    return value;
  };
  const within = (limit: number, column: TraceColumn, value: number, advice = ''): number => {
    if (Math.abs(value) <= limit) return value;
    throw refuse(`${column} is ${quoted(text(column))}, which is too large${advice}`);
  };
  const seconds = (column: TraceColumn): number => {
    const value = readDate(text(column)) ?? inSeconds(number(column, 'a number or an ISO 8601 time'), units);
    return within(LARGEST, column, value, ': if it is not in seconds, give --time-unit');
  };
  const metres = (column: 'x' | 'y'): number =>
    within(LARGEST, column, inMetres(number(column, 'a number'), units));
  const degrees = (column: 'lat' | 'lon'): number =>
    within(
      DEGREE_LIMITS[column],
      column,
      number(column, 'a number of degrees'),
      ' for degrees: check the order of --columns',
    );
  const name = (column: TraceColumn): string => {
    const value = readName(text(column));
    if (value === undefined)
      throw refuse(`${column} is ${quoted(text(column))}, which names no node: mend it, or check --columns`);
    return value;
  };

  const time = seconds(columns[clockAt(columns)] as TraceColumn);
  if (format === 'events') {
    const event = has('event') ? text('event') : 'conn';
    if (MESSAGE_EVENTS.has(event)) return [];
    if (event !== 'conn') throw refuse(`the event is ${quoted(event)}, not CONN`);
    const [a, b, kind] = [name('a'), name('b'), text('state')];
    if (kind !== 'up' && kind !== 'down') throw refuse(`the link goes ${quoted(kind)}, not up or down`);
    return [{ kind, time, a, b }];
  }
  if (fields.length > width) throw refuse(`it has ${fields.length} fields, where the others have ${width}`);
  if (has('node')) {
    const node = name('node');
    const [x, y] = has('x') ? [metres('x'), metres('y')] : [degrees('lon'), degrees('lat')];
    return [{ kind: 'position', time, node, x, y }];
  }
  const [a, b] = [name('a'), name('b')];
  if (format === 'contacts') return [{ kind: 'contact', time, a, b }];
  const end = has('end') ? seconds('end') : time + seconds('duration');
  if (end < time) throw refuse('the contact ends before it starts');
  return [
    { kind: 'up', time, a, b },
    { kind: 'down', time: end, a, b },
  ];
}
