/** The columns that each kind of table needs. */
import type { TraceColumn, TraceFormat } from '../../core/api/trace.ts';

/** In the order in which they stand when there is no header. */
export const USUAL_COLUMNS = {
  events: ['time', 'event', 'a', 'b', 'state'],
  contacts: ['time', 'a', 'b', 'skip', 'skip'],
  haggle: ['a', 'b', 'start', 'end', 'skip', 'skip'],
  positions: ['time', 'node', 'x', 'y'],
  obsmat: ['frame', 'node', 'x', 'skip', 'y', 'skip', 'skip', 'skip'],
  'one-movement': ['time', 'node', 'x', 'y'],
} satisfies Partial<Record<TraceFormat, TraceColumn[]>>;
export type TableFormat = keyof typeof USUAL_COLUMNS;

/** The columns that may hold a row's time. */
export const CLOCKS: readonly TraceColumn[] = ['time', 'start', 'frame'];

/** What a table may hold beside its time. Where a header offers several, the first is taken. */
export const CONTENTS: [TableFormat, TraceColumn[]][] = [
  ['positions', ['node', 'x', 'y']],
  ['positions', ['node', 'lat', 'lon']],
  ['events', ['event', 'a', 'b', 'state']],
  ['events', ['a', 'b', 'state']],
  ['haggle', ['a', 'b', 'end']],
  ['haggle', ['a', 'b', 'duration']],
  ['contacts', ['a', 'b']],
];

export function clockAt(columns: readonly TraceColumn[]): number {
  return columns.findIndex((column) => CLOCKS.includes(column));
}

/** The format that has these columns and no others. */
export function formatWith(columns: TraceColumn[]): TableFormat | undefined {
  const used: TraceColumn[] = columns.filter((column) => column !== 'skip');
  if (clockAt(used) < 0) return undefined;
  return CONTENTS.find(
    ([, content]) => used.length === content.length + 1 && content.every((column) => used.includes(column)),
  )?.[0];
}
