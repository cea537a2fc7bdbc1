/**
 * Decodes a text file in whatever encoding it was saved. A card is ASCII, so only the width and the
 * byte order of a character matter: a legacy code page garbles the words around the card, not the card.
 */

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

/** In hexadecimal. UTF-32 comes first, because its little-endian mark begins like that of UTF-16. */
const BYTE_ORDER_MARKS: [Encoding, string][] = [
  ['utf-32le', 'fffe0000'],
  ['utf-32be', '0000feff'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
  ['utf-8', 'efbbbf'],
];

const UNMARKED: Encoding[] = ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'];

export function decodeText(file: Buffer): string {
  const head = file.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => head.startsWith(mark))?.[0];
  // Only the right encoding spells out the card's prefix. That also finds a card which a shell
  // appended to a file in another encoding than the file's own.
  const readings = (marked ? [marked, ...UNMARKED] : UNMARKED).map((encoding) => decode(file, encoding));
  return readings.find((text) => /FOSAM:/i.test(text)) ?? decode(file, marked ?? 'utf-8');
}

function decode(file: Buffer, encoding: Encoding): string {
  if (encoding === 'utf-32le') return decodeUtf32(file, (at) => file.readUInt32LE(at));
  if (encoding === 'utf-32be') return decodeUtf32(file, (at) => file.readUInt32BE(at));
  return new TextDecoder(encoding).decode(file);
}

/** TextDecoder has no UTF-32. */
function decodeUtf32(file: Buffer, codePointAt: (offset: number) => number): string {
  let text = '';
  for (let at = 0; at + 4 <= file.length; at += 4) {
    const codePoint = codePointAt(at);
    text += codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : '\ufffd';
  }
  return text.replace(/^\ufeff/, '');
}
