/** Figures in the user's language. The monitor prints a thousand a second, so formatters are made once. */
import { useTranslation } from 'react-i18next';

const BYTE_UNITS = ['kilobyte', 'megabyte', 'gigabyte'] as const;
const TIME_UNITS = [
  { unit: 'year', ms: 31_557_600_000 },
  { unit: 'day', ms: 86_400_000 },
  { unit: 'hour', ms: 3_600_000 },
  { unit: 'minute', ms: 60_000 },
] as const;
const SECOND = { unit: 'second', ms: 1000 } as const;
/** Up to here an offset is given in seconds, so that a column of them can be compared. */
const OFFSET_IN_SECONDS_MS = 1_000_000;

class Format {
  readonly #language: string;
  readonly #numbers = new Map<string, Intl.NumberFormat>();
  readonly #time: Intl.DateTimeFormat;
  readonly #dateAndTime: Intl.DateTimeFormat;

  constructor(language: string) {
    this.#language = language;
    this.#time = new Intl.DateTimeFormat(language, { timeStyle: 'medium', hourCycle: 'h23' });
    this.#dateAndTime = new Intl.DateTimeFormat(language, {
      dateStyle: 'medium',
      timeStyle: 'medium',
      hourCycle: 'h23',
    });
  }

  readonly count = (value: number): string => this.#number(value, { maximumFractionDigits: 0 });

  /** "2.5", "312", "1.2K" */
  readonly brief = (value: number): string => this.#number(value, { notation: 'compact' });

  readonly percent = (share: number): string => this.#number(share, { style: 'percent' });

  readonly bytes = (value: number): string => {
    const power = Math.min(Math.max(Math.floor(Math.log10(value) / 3), 1), BYTE_UNITS.length);
    const scaled = value / 1000 ** power;
    const maximumFractionDigits = scaled < 1 ? 2 : scaled < 100 ? 1 : 0;
    return this.#number(scaled, { style: 'unit', unit: BYTE_UNITS[power - 1], maximumFractionDigits });
  };

  /** In the largest unit that it fills: "16 min". */
  readonly duration = (ms: number): string => this.#inUnit(ms, { maximumFractionDigits: 0 });

  /** "16 minutes" */
  readonly longDuration = (ms: number): string =>
    this.#inUnit(ms, { maximumFractionDigits: 0, unitDisplay: 'long' });

  /** "+41.3 sec" */
  readonly offset = (ms: number): string => {
    const options = { maximumFractionDigits: 1, signDisplay: 'exceptZero' } as const;
    return this.#inUnit(ms, options, Math.abs(ms) < OFFSET_IN_SECONDS_MS ? SECOND : undefined);
  };

  /** With its date, if it is not of the same day as `now`. */
  readonly time = (time: number, now: number = time): string =>
    (new Date(time).toDateString() === new Date(now).toDateString() ? this.#time : this.#dateAndTime).format(
      time,
    );

  readonly list = (items: string[]): string => new Intl.ListFormat(this.#language).format(items);

  #inUnit(
    span: number,
    options: Intl.NumberFormatOptions,
    { unit, ms }: { unit: string; ms: number } = TIME_UNITS.find((each) => Math.abs(span) >= each.ms) ??
      SECOND,
  ): string {
    return this.#number(span / ms, { style: 'unit', unit, ...options });
  }

  #number(value: number, options: Intl.NumberFormatOptions): string {
    const key = JSON.stringify(options);
    const formatter = this.#numbers.get(key) ?? new Intl.NumberFormat(this.#language, options);
    this.#numbers.set(key, formatter);
    return formatter.format(value);
  }
}

const formats = new Map<string, Format>();

export function useFormat(): Format {
  const { language } = useTranslation().i18n;
  const format = formats.get(language) ?? new Format(language);
  formats.set(language, format);
  return format;
}
