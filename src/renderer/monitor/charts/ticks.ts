import { nice, ticks } from 'd3-array';

/** Round values, from at most `low` to at least `high`, in roughly so many steps. */
export function ticksBetween(low: number, high: number, steps: number): number[] {
  return ticks(...nice(low, high, steps), steps);
}
