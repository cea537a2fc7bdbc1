/** What was read, in words. */
import type { TraceReading } from '../../core/api/trace.ts';

export function describeReading(reading: TraceReading): string {
  const { format, columns, timeUnit, frameRate, lengthUnit, origin, nodes, first, last } = reading;
  const details = [
    columns.join(),
    timeUnit && `times in ${timeUnit}`,
    frameRate && `${frameRate} frames a second`,
    lengthUnit && `lengths in ${lengthUnit}`,
    origin && `degrees around ${origin.lat},${origin.lon}`,
  ];
  const [from, to] = [first, last].map((time) => Number(time.toFixed(3)));
  return `${format} (${details.filter(Boolean).join('; ')}): ${nodes} nodes, from ${from} s to ${to} s`;
}
