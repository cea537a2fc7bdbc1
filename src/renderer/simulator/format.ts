/** Rounded down, so that 100% is never shown while something is missing. */
export function formatShare(share: number, language: string): string {
  return (Math.floor(1000 * share + 1e-9) / 1000).toLocaleString(language, {
    style: 'percent',
    maximumFractionDigits: 1,
  });
}

export function formatSeconds(seconds: number, language: string, decimals = 0): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return seconds.toLocaleString(language, { style: 'unit', unit: 'second', ...digits });
}
