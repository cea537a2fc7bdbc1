/** Round values, from at most `low` to at least `high`, in steps of 1, 2 or 5 times a power of ten. */
export function ticksBetween(low: number, high: number, intervals: number): number[] {
  const rough = (high - low) / intervals;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, index) => (first + index) * step);
}
