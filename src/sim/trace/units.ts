/** The units of a table's times and lengths: by the flags, by its header, or else seconds and metres. */
import type { LengthUnit, TimeUnit, TraceColumn, TraceOptions } from '../../core/api/trace.ts';
import { quoted } from './fields.ts';
import { splitName } from './header.ts';
import type { Layout } from './layout.ts';
import { badLine, badTrace, type TraceFile } from './lines.ts';

export type Units = Pick<TraceOptions, 'timeUnit' | 'frameRate' | 'lengthUnit'>;

/** A unit is `times / over` seconds or metres, so that 300 ms is 0.3 s to the last digit. */
type Unit = [times: number, over: number, spellings: RegExp];

const TIMES: Record<TimeUnit, Unit> = {
  s: [1, 1, /^(s|secs?|seconds?|utc|gmt|unix|epoch)$/],
  ms: [1, 1e3, /^(ms|msecs?|milli(s|seconds?))$/],
  us: [1, 1e6, /^([uμ]s|microseconds?)$/],
  ns: [1, 1e9, /^(ns|nanoseconds?)$/],
  min: [60, 1, /^(mins?|minutes?)$/],
  h: [3600, 1, /^(h|hrs?|hours?)$/],
  d: [86_400, 1, /^(d|days?)$/],
};
const LENGTHS: Record<LengthUnit, Unit> = {
  m: [1, 1, /^(m|met(re|er)s?)$/],
  cm: [1, 100, /^(cm|centimet(re|er)s?)$/],
  mm: [1, 1000, /^(mm|millimet(re|er)s?)$/],
  km: [1000, 1, /^(km|kilomet(re|er)s?)$/],
  ft: [3048, 10_000, /^(ft|feet|foot)$/],
};

/** Only what the flags or the header state. */
export function statedUnits(file: TraceFile, layout: Layout): Units {
  const { timeUnit, frameRate, lengthUnit } = file.options ?? {};
  const flat = layout.columns.includes('x');
  if (timeUnit && frameRate) throw badTrace(file, 'can have a --time-unit or a --frame-rate, but not both');
  if (lengthUnit && !flat) throw badTrace(file, 'has no x and y, so --length-unit does not apply');
  if (!frameRate && layout.columns.includes('frame'))
    throw badTrace(
      file,
      'counts frames, not seconds: give --frame-rate, the frame numbers that pass in a second',
    );
  const times: TraceColumn[] = ['time', 'start', 'end', 'duration'];
  return {
    frameRate,
    timeUnit: frameRate
      ? undefined
      : (timeUnit ?? inHeader(file, layout, times, TIMES, '--time-unit or --frame-rate')),
    lengthUnit: lengthUnit ?? inHeader(file, layout, ['x', 'y'], LENGTHS, '--length-unit'),
  };
}

export function inSeconds(value: number, { frameRate, timeUnit = 's' }: Units): number {
  const [times, over] = frameRate ? [1, frameRate] : TIMES[timeUnit];
  return (value * times) / over;
}

export function inMetres(value: number, { lengthUnit = 'm' }: Units): number {
  const [times, over] = LENGTHS[lengthUnit];
  return (value * times) / over;
}

function inHeader<Name extends string>(
  file: TraceFile,
  { header, columns }: Layout,
  kinds: TraceColumn[],
  known: Record<Name, Unit>,
  flag: string,
): Name | undefined {
  if (!header) return undefined;
  const spellings = columns.flatMap((column, at) => {
    const unit = splitName(header.cells[at] ?? '').unit || header.units[at]?.replace(/^[([]|[)\]]$/g, '');
    return kinds.includes(column) && unit && /[\p{L}°]/u.test(unit) ? [unit] : [];
  });
  const names = spellings.map((unit) => {
    const name = (Object.keys(known) as Name[]).find((each) => known[each][2].test(unit));
    if (name) return name;
    throw badLine(file, header.number, `the unit ${quoted(unit)} is unknown: give ${flag}`);
  });
  if (new Set(names).size > 1)
    throw badLine(file, header.number, `it mixes ${spellings.join(' and ')}: use one unit`);
  return names[0];
}
