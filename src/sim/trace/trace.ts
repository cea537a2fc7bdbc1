/** A trace that has been checked from end to end, and can be read in the order of time. */
import type { TraceFormat, TraceReading } from '../../core/api/trace.ts';
import { joinOverlaps } from './intervals.ts';
import { badTrace, type TraceFile } from './lines.ts';
import { sourceOf } from './recognise.ts';
import { CONTACT_SECONDS, type Row } from './source.ts';

/** A file in another order, such as person by person, cannot be streamed. At about 150 bytes each. */
const MAX_UNSORTED_ROWS = 5_000_000;

const NOTHING: Partial<Record<TraceFormat, string>> = {
  events: 'has no contacts: none of its events is a CONN',
  gpx: 'has no track with points, and waypoints and routes do not move',
  ns2: 'places no node',
  bonnmotion: 'is empty',
};

export interface Trace extends TraceReading {
  rows(): IterableIterator<Row>;
}

export function openTrace(file: TraceFile): Trace {
  const { understood, rows } = sourceOf(file);
  const { format } = understood;
  const nodes = new Set<string>();
  let [first, last, count, sorted] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0, true];
  for (const row of rows()) {
    sorted &&= row.time >= last;
    first = Math.min(first, row.time);
    last = Math.max(last, row.time);
    if (row.kind === 'position') nodes.add(row.node);
    else nodes.add(row.a).add(row.b);
    if (++count > MAX_UNSORTED_ROWS && !sorted)
      throw badTrace(file, `has over ${MAX_UNSORTED_ROWS} rows, so it must be a table sorted by time`);
  }
  if (count === 0) throw badTrace(file, NOTHING[format] ?? 'has a header and no rows');
  if (format === 'contacts') last += CONTACT_SECONDS;
  const all = sorted ? undefined : [...rows()].sort((a, b) => a.time - b.time);
  const inOrder = (): IterableIterator<Row> => all?.values() ?? rows();
  const reading = { ...understood, nodes: nodes.size, first, last };
  return { ...reading, rows: format === 'haggle' ? () => joinOverlaps(inOrder()) : inOrder };
}
