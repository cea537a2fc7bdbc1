/** Recognises a trace's format, separator and columns from its first lines. */
import { fieldsOf, isNumber, SEPARATORS, type Separator } from './fields.ts';
import type { Line } from './lines.ts';

export type Format = 'events' | 'contacts' | 'positions';

/** What each format needs, in the order in which it stands when there is no header. */
export const COLUMNS = {
  events: ['time', 'CONN', 'a', 'b', 'up or down'],
  contacts: ['t', 'i', 'j'],
  positions: ['time', 'node', 'x', 'y'],
};

export interface Layout {
  format: Format;
  separator: Separator;
  /** Where each of the format's columns is. */
  columns: number[];
  /** How many fields a row has. */
  width: number;
  header: Line | undefined;
  /** The number of the first line below any title and header. */
  firstLine: number;
}

const TIME = /^(t|ts|time|timestamp|time stamp|secs?|seconds?|time s|t s)$/;
const HEADERS: [Format, RegExp[]][] = [
  [
    'positions',
    [
      TIME,
      /^((node|user|person|pedestrian|ped|track|agent|device) ?(id)?|id|name)$/,
      /^(pos )?x( m)?$/,
      /^(pos )?y( m)?$/,
    ],
  ],
  [
    'contacts',
    [TIME, /^((node|user|id) ?[ia1]|[iau]|from|source)$/, /^((node|user|id) ?[jb2]|[jbv]|to|target)$/],
  ],
];

/** The layout that explains the most of `sample`, which holds no blank lines. */
export function recognise(sample: Line[]): Layout | undefined {
  let best: { layout: Layout; fitting: number } | undefined;
  for (const separator of SEPARATORS) {
    const rows = sample.map(({ text }) => fieldsOf(text, separator));
    const layout = byHeader(sample, rows, separator) ?? byShape(sample, rows, separator);
    if (!layout) continue;
    const fitting = rows.filter((row) => fits(row, layout)).length + (layout.header ? 0.5 : 0);
    if (fitting > (best?.fitting ?? 0)) best = { layout, fitting };
  }
  return best?.layout;
}

/** The places of the fields that hold numbers. */
export function numericColumns({ format, columns }: Layout): number[] {
  return columns.filter((_, i) => i === 0 || (format === 'positions' && i >= 2));
}

function fits(row: string[], layout: Layout): boolean {
  return layout.columns.every((at) => row[at]) && numericColumns(layout).every((at) => isNumber(row[at]));
}

function byHeader(sample: Line[], rows: string[][], separator: Separator): Layout | undefined {
  if (rows.some((row) => row.includes('conn'))) return undefined;
  for (const [i, row] of rows.entries()) {
    // Units in brackets are no part of a name.
    const names = row.map((name) =>
      name
        .replace(/[([][^([]*[)\]]$/, '')
        .replace(/[_-]/g, ' ')
        .trim(),
    );
    for (const [format, patterns] of HEADERS) {
      const columns = patterns.map((pattern) => names.findIndex((name) => pattern.test(name)));
      const header = sample[i] as Line;
      if (columns.includes(-1)) continue;
      const below = sample[i + 1];
      const units = below && !/\d/.test(below.text) ? below : undefined;
      return {
        format,
        separator,
        columns,
        width: row.length,
        header,
        firstLine: (units ?? header).number + 1,
      };
    }
  }
  return undefined;
}

function byShape(sample: Line[], rows: string[][], separator: Separator): Layout | undefined {
  const margin = Math.min(...rows.map((row) => row.findIndex(Boolean)).filter((at) => at >= 0));
  const data = rows.map((row) => row.slice(margin)).filter((row) => isNumber(row[0]));
  const sharing = (row: string[]): number => data.filter(({ length }) => length === row.length).length;
  const width = data.toSorted((a, b) => sharing(b) - sharing(a))[0]?.length ?? 0;
  const format = formatOf(data, width);
  if (!format) return undefined;
  // A title may begin with a year, but it holds no second number. A damaged first row usually does.
  const first = rows.findIndex(
    (row) => row.filter(isNumber).length > (row.length === margin + width && isNumber(row[margin]) ? 0 : 1),
  );
  const columns = COLUMNS[format].map((_, i) => margin + i);
  const firstLine = sample[first]?.number ?? 0;
  return { format, separator, columns, width: margin + width, header: undefined, firstLine };
}

function formatOf(data: string[][], width: number): Format | undefined {
  if (data.some((row) => row[1] === 'conn')) return 'events';
  if (width < 3) return undefined;
  const placed = data.filter((row) => isNumber(row[2]) && isNumber(row[3]));
  // Contact lists often have two more columns, for the classes of i and j, but never a fraction.
  const fractional = placed.some((row) => /[.,]/.test(`${row[2]}${row[3]}`));
  return placed.length > data.length / 2 && (width === 4 || fractional) ? 'positions' : 'contacts';
}
