/** The tables that can be told from their rows alone. */
import type { TableFormat } from './columns.ts';
import { isNumber, readNumber } from './fields.ts';

/** The ONE simulator's events about messages, which may share a file with its contacts. */
export const MESSAGE_EVENTS = new Set(['c', 's', 'de', 'a', 'dr', 'r']);

/** A damaged row or two must not hide the format, so that they can be refused by their number. */
export function formatOf(rows: string[][], width: number): TableFormat | undefined {
  const most = (test: (row: string[]) => boolean): boolean => rows.filter(test).length > rows.length / 2;
  if (rows.some((row) => row[1] === 'conn')) return 'events';
  if (rows.some(createsMessage) && most((row) => MESSAGE_EVENTS.has(row[1] ?? ''))) return 'events';
  if (width === 4 && isBounds(rows[0] ?? [])) return 'one-movement';
  if (width === 4 && most((row) => isNumber(row[2]) && isNumber(row[3]))) return 'positions';
  if (width === 6 && most(isHaggle)) return 'haggle';
  if (width === 8 && most(isObsmat)) return 'obsmat';
  return width === 3 || (width === 5 && hasClasses(rows)) ? 'contacts' : undefined;
}

export function numbersIn(row: string[]): number[] {
  return row.map((field) => readNumber(field, '.') ?? readNumber(field, ',') ?? Number.NaN);
}

/** The least and the greatest time, x, y and perhaps z. */
export function isBounds(row: string[]): boolean {
  const numbers = numbersIn(row);
  return (
    [6, 8].includes(row.length) &&
    numbers.every((value, i) => i % 2 === 0 || value >= (numbers[i - 1] as number))
  );
}

/** Two nodes, a start and an end, the pair's count of contacts, and the time since its last. */
export function isHaggle(row: string[]): boolean {
  const numbers = numbersIn(row);
  const [, , start = 0, end = 0, count = 0, gap = 0] = numbers;
  return (
    row.length === 6 &&
    numbers.every(Number.isInteger) &&
    start <= end &&
    (count === 1 ? gap === 0 : count > 1)
  );
}

/** The height and the speed upwards are always nought. */
function isObsmat(row: string[]): boolean {
  const [frame, node, , z, , , upwards] = numbersIn(row);
  return Number.isInteger(frame) && Number.isInteger(node) && z === 0 && upwards === 0;
}

function createsMessage(row: string[]): boolean {
  return row[1] === 'c' && row.length >= 6 && isNumber(row[5]);
}

/** SocioPatterns adds the class of each node. Numbers pass for classes only if the nodes keep theirs. */
function hasClasses(rows: string[][]): boolean {
  if (
    !rows.some((row) => isNumber(row[3]) && isNumber(row[4])) &&
    !rows.some((row) => /\d[.,]\d\d/.test(row[2] ?? ''))
  )
    return true;
  const first = new Map(rows.map(([, a, , itsClass]) => [a, itsClass]));
  return (
    rows.some(([, , b]) => first.has(b)) &&
    rows.every(([, a, b, ofA, ofB]) => first.get(a) === ofA && (first.get(b) ?? ofB) === ofB)
  );
}
