/** Each unit serves until it would count this many of itself. */
const UNITS = [
  { unit: 'second', ms: 1000, until: 120 },
  { unit: 'minute', ms: 60_000, until: 120 },
  { unit: 'hour', ms: 3_600_000, until: 48 },
  { unit: 'day', ms: 86_400_000, until: 730 },
] as const;
const YEAR = { unit: 'year', ms: 31_557_600_000 } as const;

function format(span: number, language: string, options: Intl.NumberFormatOptions): string {
  const { unit, ms } = UNITS.find((each) => Math.abs(span) < each.ms * each.until) ?? YEAR;
  return (span / ms).toLocaleString(language, { style: 'unit', unit, ...options });
}

/** "3 min" */
export function formatDuration(ms: number, language: string): string {
  return format(ms, language, { maximumFractionDigits: 0 });
}

/** "+0.4 sec" */
export function formatOffset(ms: number, language: string): string {
  return format(ms, language, { maximumFractionDigits: 1, signDisplay: 'exceptZero' });
}
