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

/** One spelling for each text: no case, no invisible or full-width characters, one minus sign. */
export function normalise(text: string): string {
  const plain = /[^\t -~]/.test(text)
    ? text.replace(INVISIBLE, '').normalize('NFKC').replaceAll('\u2212', '-')
    : text;
  return plain.toLowerCase();
}

/** Nothing but separators, or a comment. A spreadsheet's error, such as #N/A, is no comment. */
export function isBlank(text: string): boolean {
  return /^[\s,;|"]*(#(?!n\/a|name\?|[a-z/0]+!|#+[\t,;])|%|\/\/|$)/.test(text);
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
