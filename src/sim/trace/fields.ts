/** Cutting a line into fields, and reading numbers as people and spreadsheets write them. */

/** In the order in which they are tried. A space stands for any run of white space. */
export const SEPARATORS = ['\t', ';', '|', ' ', ','] as const;
export type Separator = (typeof SEPARATORS)[number];

export type DecimalMark = '.' | ',';

/** Control characters, byte-order marks and direction marks, which editors leave and nobody sees. */
const INVISIBLE = /(?!\t)[\p{Cc}\p{Cf}]/gu;
const NUMBER = {
  '.': /^[+-]?(\d+|[1-9]\d{0,2}([, '’]\d{3})+|(?=\.\d))(\.\d*)?(e[+-]?\d+)?$/,
  ',': /^[+-]?(\d+|[1-9]\d{0,2}([. '’]\d{3})+|(?=,\d))(,\d+)?(e[+-]?\d+)?$/,
};

const DATE = /^(\d{4}[-/]\d\d[-/]\d\d)[t ](\d\d:\d\d)(:\d\d)?([.,]\d+)? ?(?:z|utc|([+-]\d\d)(?::?(\d\d))?)?$/;
/** Beyond this, a double no longer holds a millisecond or a millimetre. */
export const LARGEST = 1e12;

/** One spelling for each text: no case, no invisible or full-width characters, one minus sign. */
export function normalise(text: string): string {
  const plain = /[^\t -~]/.test(text)
    ? text.replace(INVISIBLE, '').normalize('NFKC').replaceAll('\u2212', '-')
    : text;
  return plain.toLowerCase();
}

/** Nothing but separators, a comment or a Markdown fence. A spreadsheet's error, such as #N/A, is no comment. */
export function isBlank(text: string): boolean {
  return /^[\s,;|"]*(#(?!n\/a|name\?|[a-z/0]+!|#+[\t,;])|%|\/\/|```|$)/.test(text);
}

export function fieldsOf(text: string, separator: Separator): string[] {
  const spaced = separator === ' ' || (separator === '\t' && !text.includes('\t'));
  const parts = spaced ? text.trim().split(/\s+/) : text.split(separator);
  const fields = (text.includes('"') ? joinQuoted(parts, separator) : parts).map((field) => field.trim());
  while (fields.at(-1) === '') fields.pop();
  return fields;
}

function joinQuoted(parts: string[], separator: Separator): string[] {
  const fields: string[] = [];
  let open = false;
  for (const part of parts) {
    fields.push(open ? `${fields.pop()}${separator}${part}` : part);
    if (part.split('"').length % 2 === 0) open = !open;
  }
  return fields.map((field) => field.replace(/^\s*=?"(.*)"\s*$/s, '$1'));
}

export function readNumber(field: string, mark: DecimalMark): number | undefined {
  if (!NUMBER[mark].test(field)) return undefined;
  const value = Number(field.replace(mark === '.' ? /[, '’]/g : /[. '’]/g, '').replace(',', '.'));
  return Number.isFinite(value) ? value : undefined;
}

export function isNumber(field: string | undefined): boolean {
  return field !== undefined && (NUMBER['.'].test(field) || NUMBER[','].test(field));
}

/** The decimal mark that this number must have been written with, if only one fits. */
export function markOf(field: string): DecimalMark | undefined {
  const [point, comma] = [NUMBER['.'].test(field), NUMBER[','].test(field)];
  return point === comma ? undefined : point ? '.' : ',';
}

/** A number as a program writes it. */
export function readPlain(field: string): number | undefined {
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/.test(field) ? Number(field) : Number.NaN;
  return Math.abs(value) < LARGEST ? value : undefined;
}

/** An ISO 8601 date and time, in seconds since 1970. Without a zone it is UTC. */
export function readDate(field: string): number | undefined {
  const [, date, minute, second = ':00', fraction = '.0', hours = '+00', minutes = '00'] =
    DATE.exec(field) ?? [];
  if (!date) return undefined;
  const day = date.replaceAll('/', '-');
  const millis = Date.parse(`${day}T${minute}${second}${hours}:${minutes}`);
  // The parser would turn 30 February into a day of March.
  if (Number.isNaN(millis) || !new Date(day).toISOString().startsWith(day)) return undefined;
  return millis / 1000 + Number(`.${fraction.slice(1)}`);
}

/** A program may write node 14 as 14.0 or 1.4e+01, in one column and not in another. Undefined if it is no name. */
export function readName(field: string): string | undefined {
  if (/^(nan|-?inf|#?n\/a|#.*[!?])$/.test(field) || DATE.test(field)) return undefined;
  if (/^\d([.,]\d+)?e\+\d\d?$/.test(field)) return `${Number(field.replace(',', '.'))}`;
  return field.replace(/^(\d+)[.,]0$/, '$1');
}

export function isTime(field: string | undefined): boolean {
  return isNumber(field) || DATE.test(field ?? '');
}

export function quoted(field: string): string {
  const text = field.replace(/\s+/g, ' ');
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}
