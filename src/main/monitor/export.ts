/**
 * The series as a file. It holds numbers, dates and fixed words, and nothing that a neighbour or a user
 * wrote: so no cell can be a formula, and no address, name or key leaves with it.
 */
import type { ExportFormat, Sample, VoteRecord } from '../../core/api/monitor.ts';
import type { Output } from '../../core/api.ts';
import type { Span } from '../../core/monitor/spans.ts';

export interface Recording {
  time: number;
  span: Span;
  /** The neighbours were those of the demo. */
  simulated: boolean;
  samples: Sample[];
  votes: VoteRecord[];
}

type Row = Record<string, number | string | boolean>;

export function exportRecording(recording: Recording, format: ExportFormat): Output<'exportSeries'> {
  const stamp = new Date(recording.time).toISOString().replace(/[-:]|\.\d+/g, '');
  return {
    fileName: `fosam-${recording.simulated ? 'simulated-' : ''}${stamp}.${format}`,
    text: format === 'json' ? `${JSON.stringify(recording, null, 2)}\n` : asCsv(recording),
  };
}

function asCsv({ samples, simulated }: Recording): string {
  const rows = samples.map((sample) => rowOf(sample, simulated));
  const columns = [...new Set(['time', ...rows.flatMap(Object.keys)])];
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column] ?? ''))];
  return lines.map((cells) => `${cells.join(',')}\r\n`).join('');
}

function rowOf(sample: Sample, simulated: boolean): Row {
  const { time, durationMs, drops, storeBytes, backlog, ownOffsetMs, offsetsMs } = sample;
  // It goes after the other fixed columns, so that scripts find those where they always were.
  const { slots, ...counts } = sample.counts;
  return {
    time: new Date(time).toISOString(),
    simulated,
    durationMs,
    ...counts,
    storeBytes,
    backlog,
    ownOffsetMs,
    slots,
    ...prefixed('dropped.', drops),
    ...prefixed('offsetMs.link', offsetsMs),
  };
}

function prefixed(prefix: string, values: Record<string, number>): Row {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [prefix + name, value]));
}
