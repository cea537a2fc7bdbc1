/** Finding base32 in text as it really arrives: wrapped, quoted, in lower case, among other words. */
import { base32nopad } from '@scure/base';
import { MAX_CARD_TEXT_BYTES } from '../limits.ts';
import { utf8 } from '../util/bytes.ts';
import { Refusal } from '../util/refusal.ts';

/** What wrapping, quoting and linking put in: spaces, invisible marks and a little punctuation. */
const NOISE = /[\s\p{Cf}>|/\\=-]|%0[AD]|%20/giu;
/** Every format starts with a small version number. Less than this is prose that mentions FoSAM. */
const DIGITS = '(?=(A[A-Z2-7]{15,1480}))';

export function toText(prefix: string, bytes: Uint8Array): string {
  return prefix + base32nopad.encode(bytes);
}

/** The bytes after each `prefix`. They may run on into the words that follow: a format knows its own length. */
export function findInText(prefix: string, text: string): Uint8Array[] {
  if (text.length > MAX_CARD_TEXT_BYTES || utf8(text).length > MAX_CARD_TEXT_BYTES) {
    throw new Refusal('cardTooLong', `A card's text is limited to ${MAX_CARD_TEXT_BYTES / 1024} KiB.`);
  }
  const matches = text
    .replace(NOISE, '')
    .toUpperCase()
    .matchAll(new RegExp(prefix + DIGITS, 'g'));
  return [...matches].map(([, digits = '']) => {
    const padded = digits.padEnd(Math.ceil(digits.length / 8) * 8, 'A');
    return base32nopad.decode(padded).subarray(0, Math.floor((digits.length * 5) / 8));
  });
}
