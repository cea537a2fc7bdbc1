/** What the names in a header mean. */
import type { TraceColumn } from '../../core/api/trace.ts';
import { CLOCKS, CONTENTS } from './columns.ts';

const NAMES: Partial<Record<TraceColumn, RegExp>> = {
  time: /^(t|ts|time|time ?stamp|secs?|seconds?|date ?time)$/,
  frame: /^(frame ?(id|number|num|no|nr|index|idx)?|(time ?)?step|tick)$/,
  start: /^((t ?|time ?)?(start|begin)|(start|begin) ?time)$/,
  end: /^((t ?|time ?)?(end|stop)|(end|stop) ?time)$/,
  duration: /^duration$/,
  node: /^((node|user|person|pedestrian|ped|track|agent|device) ?(id)?|id|name)$/,
  x: /^((pos|position) ?x|x( ?pos)?)$/,
  y: /^((pos|position) ?y|y( ?pos)?)$/,
  lat: /^lat(itude)?$/,
  lon: /^(lon|lng|long|longitude)$/,
  a: /^((node|user|id) ?[ia1]|[iau]|from|source)$/,
  b: /^((node|user|id) ?[jb2]|[jbv]|to|target)$/,
};

/** In brackets or after a slash, anything is a unit. After a space, only what is known to be one. */
const UNIT = /[([]([^([]*)[)\]]$|\/(.*)$| (s|ms|us|ns|min|h|m|cm|mm|km|ft|px|deg)$/;

export function splitName(cell: string): { name: string; unit: string | undefined } {
  const words = cell.replace(/[_-]/g, ' ').trim();
  const match = UNIT.exec(words);
  return { name: words.slice(0, match?.index).trim(), unit: match?.slice(1).join('').trim() };
}

export function meaningOf(cell: string): TraceColumn | undefined {
  const { name } = splitName(cell);
  return (Object.keys(NAMES) as TraceColumn[]).find((column) => NAMES[column]?.test(name));
}

/** Undefined unless the names make a whole trace. A column of "up" and "down" needs no name. */
export function columnsNamed(
  cells: string[],
  below: string[] = [],
  byFrame = false,
): TraceColumn[] | undefined {
  const meanings = cells.map((cell, at) => (/^(up|down)$/.test(below[at] ?? '') ? 'state' : meaningOf(cell)));
  const clock = (byFrame ? (['frame', ...CLOCKS] as const) : CLOCKS).find((each) => meanings.includes(each));
  const content = CONTENTS.find(([, columns]) => columns.every((column) => meanings.includes(column)))?.[1];
  if (!clock || !content) return undefined;
  // With an end, "start" is when a contact began, and "time" is something else.
  const wanted = [content.includes('end') && meanings.includes('start') ? 'start' : clock, ...content];
  return meanings.map((column, at) =>
    column && wanted.includes(column) && meanings.indexOf(column) === at ? column : 'skip',
  );
}
