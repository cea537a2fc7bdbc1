/** A card as text: `FOSAM:` and base32, all within the alphanumeric mode of a QR code. */
import { base32nopad } from '@scure/base';
import { utf8 } from '../bytes.ts';
import { MAX_CARD_TEXT_BYTES } from '../limits.ts';
import { Refusal } from '../refusal.ts';
import { type Card, checkSignature, decodeCard } from './card.ts';

const PREFIX = 'FOSAM:';
/** What wrapping, quoting and linking put into a card: spaces, invisible marks and a little punctuation. */
const NOISE = /[\s\p{Cf}>|/\\=-]|%0[AD]|%20/giu;
/** Shorter than this, what follows the prefix is prose that mentions FoSAM. */
const CANDIDATE = /FOSAM:(?=(A[A-Z2-7]{15,1480}))/g;

export function cardToText(card: Card): string {
  return PREFIX + base32nopad.encode(card.bytes);
}

/** Finds the one card in `text`. Our own is passed over if there is another, as in a quoted reply. */
export function cardFromText(text: string, ownFingerprint?: string): Card {
  if (text.length > MAX_CARD_TEXT_BYTES || utf8(text).length > MAX_CARD_TEXT_BYTES) {
    throw new Refusal('cardTooLong', `A card's text is limited to ${MAX_CARD_TEXT_BYTES / 1024} KiB.`);
  }
  const cards: Card[] = [];
  let fault: Refusal | undefined;
  for (const [, digits = ''] of text.replace(NOISE, '').toUpperCase().matchAll(CANDIDATE)) {
    try {
      const card = decodeCard(decodeLoosely(digits));
      checkSignature(card);
      cards.push(card);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      fault = error;
    }
  }
  const others = cards
    .filter((card) => card.fingerprint !== ownFingerprint)
    .sort((a, b) => b.serial - a.serial);
  if (new Set(others.map((card) => card.fingerprint)).size > 1) {
    throw new Refusal('severalCards', "The text holds several people's cards; add them one at a time.");
  }
  const card = others[0] ?? (fault ? undefined : cards[0]);
  if (card) return card;
  if (fault) throw fault;
  throw text.toUpperCase().trim().startsWith(PREFIX)
    ? new Refusal('cardCutOff', 'The card is cut off or damaged.')
    : new Refusal('noCard', `No card was found: a card starts with ${PREFIX}`);
}

/** The digits may run on into other words, so they need not end on a byte. A card knows its own length. */
function decodeLoosely(digits: string): Uint8Array {
  const padded = digits.padEnd(Math.ceil(digits.length / 8) * 8, 'A');
  return base32nopad.decode(padded).subarray(0, Math.floor((digits.length * 5) / 8));
}
