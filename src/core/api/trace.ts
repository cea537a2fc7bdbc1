/** What may be said about a trace that its content leaves open, and what was read. See docs/traces.md. */
import { z } from 'zod';

export const TRACE_FORMATS = [
  'events',
  'contacts',
  'haggle',
  'positions',
  'obsmat',
  'one-movement',
  'ns2',
  'bonnmotion',
  'gpx',
] as const;
export type TraceFormat = (typeof TRACE_FORMATS)[number];

export const TRACE_COLUMNS = [
  'time',
  'frame',
  'node',
  'x',
  'y',
  'lat',
  'lon',
  'a',
  'b',
  'start',
  'end',
  'duration',
  'event',
  'state',
  'skip',
] as const;
export type TraceColumn = (typeof TRACE_COLUMNS)[number];

export const TIME_UNITS = ['s', 'ms', 'us', 'ns', 'min', 'h', 'd'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

export const LENGTH_UNITS = ['m', 'cm', 'mm', 'km', 'ft'] as const;
export type LengthUnit = (typeof LENGTH_UNITS)[number];

export const FRAME_RATES = { min: 0.001, max: 1_000_000 } as const;

export const traceOptions = z.object({
  format: z.enum(TRACE_FORMATS).optional(),
  /** From the left. Any further columns are passed over. */
  columns: z.array(z.enum(TRACE_COLUMNS)).max(256).optional(),
  timeUnit: z.enum(TIME_UNITS).optional(),
  /** Times are frame numbers, which grow by this much in a second. */
  frameRate: z.number().min(FRAME_RATES.min).max(FRAME_RATES.max).optional(),
  lengthUnit: z.enum(LENGTH_UNITS).optional(),
});
export type TraceOptions = z.infer<typeof traceOptions>;

/** How a trace was understood, and what the whole file holds. */
export const traceReading = traceOptions.required({ format: true, columns: true }).extend({
  /** For a trace in degrees, the place that became x = 0, y = 0. */
  origin: z.object({ lat: z.number(), lon: z.number() }).optional(),
  nodes: z.number(),
  /** In seconds, on the trace's own clock. */
  first: z.number(),
  last: z.number(),
});
export type TraceReading = z.infer<typeof traceReading>;
