/** Finds a table in a file's first lines: its separator, its header and where its rows begin. */
import { fieldsOf, isBlank, isNumber, isTime, normalise, SEPARATORS, type Separator } from './fields.ts';
import { columnsNamed, meaningOf } from './header.ts';
import { badTrace, type Line, linesOf, type TraceFile } from './lines.ts';

export interface Grid {
  separator: Separator;
  /** How many empty columns stand to the left. Nothing else here counts them. */
  margin: number;
  /** How many fields a row has. */
  width: number;
  /** It may have names that mean nothing to us, and a row of units below it. */
  header: (Line & { cells: string[]; units: string[] }) | undefined;
  /** The number of the first line below any title and header. */
  firstLine: number;
  /** The first rows that have a time. */
  rows: string[][];
}

interface Sample {
  lines: Line[];
  /** The last comment above all rows, without its mark: many programs write their header so. */
  comment: Line | undefined;
}

const SAMPLE_LINES = 200;

/** `timeAt` is where the time stands, unless a header says otherwise. */
export function findGrid(file: TraceFile, timeAt: number): Grid {
  const sample = sampleOf(file);
  if (sample.lines.length === 0) throw badTrace(file, 'is empty');
  const scores = SEPARATORS.map((separator) => scoreOf(sample.lines, separator));
  return gridOf(sample, SEPARATORS[scores.indexOf(Math.max(...scores))] as Separator, timeAt);
}

function sampleOf(file: TraceFile): Sample {
  const sample: Sample = { lines: [], comment: undefined };
  for (const { number, text: raw } of linesOf(file)) {
    const text = normalise(raw);
    if (!isBlank(text)) sample.lines.push({ number, text });
    else if (sample.lines.length === 0 && /\p{L}/u.test(text))
      sample.comment = { number, text: text.replace(/^[\s"]*[#%/]+ */, '') };
    if (sample.lines.length === SAMPLE_LINES) break;
  }
  return sample;
}

/** The right separator cuts out a header that makes sense, and leaves the most digits in numbers. */
function scoreOf(lines: Line[], separator: Separator): number {
  const rows = lines.map(({ text }) => fieldsOf(text, separator)).filter(({ length }) => length >= 3);
  const digits = rows.flat().filter(isTime).join('').replace(/\D/g, '').length;
  return digits + (rows.some(namesColumns) ? 0.5 : 0);
}

function namesColumns(row: string[]): boolean {
  return row.filter(isNumber).length < 2 && columnsNamed(row) !== undefined;
}

function gridOf({ lines, comment }: Sample, separator: Separator, timeAt: number): Grid {
  const whole = lines.map(({ text }) => fieldsOf(text, separator));
  const margin = Math.min(...whole.map((row) => Math.max(row.findIndex(Boolean), 0)));
  const cut = whole.map((row) => row.slice(margin));
  const numberOf = (index: number): number => lines[index]?.number ?? Number.POSITIVE_INFINITY;

  const named = cut.some((row) => row[1] === 'conn') ? -1 : cut.findIndex(namesColumns);
  if (named >= 0) {
    const cells = cut[named] as string[];
    const units = /\d/.test(lines[named + 1]?.text ?? '') ? undefined : cut[named + 1];
    const first = named + (units ? 2 : 1);
    const header = { ...(lines[named] as Line), cells, units: units ?? [] };
    return {
      separator,
      margin,
      width: cells.length,
      header,
      firstLine: numberOf(first),
      rows: cut.slice(first),
    };
  }

  const timed = (row: string[]): boolean => isTime(row[timeAt]);
  const width = commonest(cut.filter(timed).map(({ length }) => length));
  // A title may begin with a year, but it holds no second number. A damaged first row usually does.
  const first = Math.max(
    cut.findIndex((row) => row.filter(isTime).length > (row.length === width && timed(row) ? 0 : 1)),
    0,
  );
  const above = lines[first - 1] ?? comment;
  const cells = cut[first - 1] ?? (comment ? commentCells(comment, separator) : []);
  // A title or a comment may happen to have as many words as a row has fields.
  const tabular = above !== comment && separator !== ' ' && above?.text.includes(separator);
  const isHeader = cells.length === width && (tabular || cells.filter(meaningOf).length > 1);
  const header = above && isHeader ? { ...above, cells, units: [] } : undefined;
  return {
    separator,
    margin,
    width,
    header,
    firstLine: numberOf(first),
    rows: cut.slice(first).filter(timed),
  };
}

/** A comment often has spaces between its names, whatever the rows have. */
function commentCells({ text }: Line, separator: Separator): string[] {
  return fieldsOf(text, text.includes(separator) ? separator : ' ');
}

/** Of those that are as common, the last. */
function commonest(values: number[]): number {
  const counts = new Map<number, number>();
  let best = 0;
  for (const value of values) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
    if ((counts.get(value) ?? 0) >= (counts.get(best) ?? 0)) best = value;
  }
  return best;
}
