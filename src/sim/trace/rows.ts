/** Reads the rows of a trace as a stream, and names the first line that is not one. */
import { type DecimalMark, fieldsOf, isBlank, markOf, normalise, readNumber } from './fields.ts';
import { COLUMNS, type Format, type Layout, numericColumns, recognise } from './layout.ts';
import { badLine, badTrace, type Line, linesOf, type TraceFile } from './lines.ts';

export type Row =
  | { kind: 'up' | 'down' | 'contact'; time: number; a: string; b: string }
  | { kind: 'position'; time: number; node: string; x: number; y: number };

export interface Table {
  format: Format;
  /** From the start, in the order of the file. */
  rows(): Generator<Row>;
}

const SAMPLE_LINES = 50;
/** The ONE simulator's events about messages, which may share a file with its contacts. */
const MESSAGE_EVENTS = new Set(['c', 's', 'de', 'a', 'dr', 'r']);
/** Beyond this, a double no longer holds a millisecond or a millimetre. */
const LARGEST = 1e12;

export function readTable(file: TraceFile): Table {
  const layout = layoutOf(file);
  const mark = decimalMark(file, layout);
  return {
    format: layout.format,
    *rows() {
      for (const { number, fields } of bodyOf(file, layout)) {
        const row = readRow(fields, layout, mark, (fault) => badLine(file, number, fault));
        if (row) yield row;
      }
    },
  };
}

function* filledLines(file: TraceFile): Generator<Line> {
  for (const line of linesOf(file)) {
    const text = normalise(line.text);
    if (!isBlank(text)) yield { number: line.number, text };
  }
}

function layoutOf(file: TraceFile): Layout {
  const sample: Line[] = [];
  for (const line of filledLines(file)) if (sample.push(line) === SAMPLE_LINES) break;
  const [first] = sample;
  if (!first) throw badTrace(file, 'is empty');
  const layout = recognise(sample);
  const above = sample.findLast(({ number }) => number < (layout?.firstLine ?? 0));
  if (above && !layout?.header) {
    if (/\blat(itude)?\b/.test(above.text))
      throw badLine(file, above.number, 'positions must be x and y in metres, not latitude and longitude');
    if (layout?.format === 'contacts' && /\bnode\b.*\b[xy]\b/.test(above.text))
      throw badLine(file, above.number, 'positions need both an x and a y column');
  }
  if (layout) return layout;
  throw badLine(
    file,
    first.number,
    'a trace has rows of "time CONN a b up", "t i j" or "time,node,x,y", with times in seconds',
  );
}

function* bodyOf(file: TraceFile, layout: Layout): Generator<{ number: number; fields: string[] }> {
  for (const { number, text } of filledLines(file)) {
    // Files that were joined end to end repeat their header.
    if (number < layout.firstLine || text === layout.header?.text) continue;
    yield { number, fields: fieldsOf(text, layout.separator) };
  }
}

/** The first number that can be read only one way decides for the whole file. */
function decimalMark(file: TraceFile, layout: Layout): DecimalMark {
  const columns = numericColumns(layout);
  const doubts = new Map<string, { number: number; field: string }>();
  let wholeTimes = false;
  for (const { number, fields } of bodyOf(file, layout)) {
    for (const [i, field] of columns.map((at) => fields[at] ?? '').entries()) {
      const mark = markOf(field);
      if (mark) return mark;
      const sign = /^[+-]?\d+([.,])\d{3}$/.exec(field)?.[1];
      if (sign && !doubts.has(sign) && (sign === ',' || i === 0)) doubts.set(sign, { number, field });
      wholeTimes ||= i === 0 && /^\d{2,3}$/.test(field);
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

function readRow(
  fields: string[],
  layout: Layout,
  mark: DecimalMark,
  refuse: (fault: string) => Error,
): Row | undefined {
  const { format, columns, width } = layout;
  const text = (column: number): string => {
    const field = fields[columns[column] as number];
    if (!field) throw refuse(`"${COLUMNS[format][column]}" is missing from "${COLUMNS[format].join(', ')}"`);
    return field;
  };
  const number = (column: number): number => {
    const value = readNumber(text(column), mark);
    if (value !== undefined && Math.abs(value) < LARGEST) return value;
    const unit = column === 0 ? 'seconds' : 'metres';
    throw refuse(`${COLUMNS[format][column]} is ${quoted(text(column))}, which is not a number of ${unit}`);
  };
  // A spreadsheet may turn node 14 into 14.0 in one column and not in the other.
  const name = (column: number): string => text(column).replace(/^(\d+)[.,]0$/, '$1');
  const time = number(0);
  if (format === 'events') {
    if (MESSAGE_EVENTS.has(text(1))) return undefined;
    if (text(1) !== 'conn') throw refuse(`the event is ${quoted(text(1))}, not CONN`);
    const [a, b, kind] = [name(2), name(3), text(4)];
    if (kind !== 'up' && kind !== 'down') throw refuse(`the link goes ${quoted(kind)}, not up or down`);
    return { kind, time, a, b };
  }
  if (fields.length > width) throw refuse(`it has ${fields.length} fields, where the others have ${width}`);
  if (format === 'contacts') return { kind: 'contact', time, a: name(1), b: name(2) };
  return { kind: 'position', time, node: name(1), x: number(2), y: number(3) };
}

function quoted(field: string): string {
  return `"${field.length > 40 ? `${field.slice(0, 40)}…` : field}"`;
}
