/**
 * Decodes a text file in whatever encoding it was saved. A card is ASCII, so only the width and the
 * byte order of a character matter: a legacy code page garbles the words around the card, not the card.
 */
import { fromUtf32 } from '../../core/util/bytes.ts';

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
  if (!encoding.startsWith('utf-32')) return new TextDecoder(encoding).decode(file);
  return fromUtf32(file, encoding === 'utf-32le' ? 'little' : 'big').replace(/^\ufeff/, '');
}
