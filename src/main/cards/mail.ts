/** Undoes the transfer encodings of RFC 2045, in which a saved mail hides or cuts up a card. */

/** The encoding's header, the rest of that part's headers, a blank line, then the body. */
const BASE64_PART =
  /^Content-Transfer-Encoding: *base64 *\r?\n(?:.+\r?\n){0,20}\r?\n([A-Za-z0-9+/=\r\n]+)/gim;

/** The header, or without one a full line that ends in a soft break. */
const QUOTED_PRINTABLE = /^Content-Transfer-Encoding: *quoted-printable|^.{60,76}=\r?\n/im;

export function undoMailEncoding(text: string): string {
  const plain = text.replace(BASE64_PART, (_part, body: string) => `${Buffer.from(body, 'base64')}\n`);
  return QUOTED_PRINTABLE.test(plain) ? undoQuotedPrintable(plain) : plain;
}

function undoQuotedPrintable(text: string): string {
  return text
    .replace(/=[ \t]*\r?\n/g, '')
    .replace(/(?:=[0-9A-F]{2})+/g, (run) => Buffer.from(run.replaceAll('=', ''), 'hex').toString());
}
