/** Processor time, which other programs do not add to. Windows counts it in steps of 16 ms, so there it is real time. */
function spentMs(): number {
  if (process.platform === 'win32') return performance.now();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

export function costMs(work: () => unknown): number {
  const start = spentMs();
  work();
  return spentMs() - start;
}

export function percentile(values: number[], share: number): number {
  return (
    values.toSorted((a, b) => a - b)[Math.min(Math.floor(share * values.length), values.length - 1)] ??
    Number.NaN
  );
}

export function median(values: number[]): number {
  return percentile(values, 0.5);
}

/** The median time of each contender. They take turns, so that a busy machine slows them all alike. */
export function race<Name extends string>(
  rounds: number,
  contenders: Record<Name, () => unknown>,
): Record<Name, number> {
  const entries = Object.entries<() => unknown>(contenders);
  const times = Array.from({ length: rounds }, () => entries.map(([, work]) => costMs(work)));
  const medians = entries.map(([name], i) => [name, median(times.map((round) => round[i] ?? 0))]);
  return Object.fromEntries(medians);
}
