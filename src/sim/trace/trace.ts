/** A trace that has been checked from end to end, and can be read in the order of time. */
import type { Format } from './layout.ts';
import { badTrace, type TraceFile } from './lines.ts';
import { type Row, readTable } from './rows.ts';

/** A row of a contact list stands for a link that lasts this long. */
export const CONTACT_SECONDS = 20;
/** A file in another order, such as person by person, cannot be streamed. At about 150 bytes each. */
const MAX_UNSORTED_ROWS = 5_000_000;

export interface Trace {
  format: Format;
  first: number;
  last: number;
  rows(): IterableIterator<Row>;
}

export function openTrace(file: TraceFile): Trace {
  const { format, rows } = readTable(file);
  let [first, last, count, sorted] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0, true];
  for (const { time } of rows()) {
    sorted &&= time >= last;
    first = Math.min(first, time);
    last = Math.max(last, time);
    count++;
  }
  if (count === 0) throw badTrace(file, 'has a header and no rows');
  if (format === 'contacts') last += CONTACT_SECONDS;
  if (sorted) return { format, first, last, rows };
  if (count > MAX_UNSORTED_ROWS)
    throw badTrace(file, `has over ${MAX_UNSORTED_ROWS} rows, so it must be sorted by time`);
  const all = [...rows()].sort((a, b) => a.time - b.time);
  return { format, first, last, rows: () => all.values() };
}
