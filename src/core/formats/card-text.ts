/** Cards and invitations as text: a prefix and base32, all within the alphanumeric mode of a QR code. */
import { Refusal } from '../util/refusal.ts';
import { type Card, checkSignature, decodeCard } from './card.ts';
import { decodeInvitation, encodeInvitation, type Invitation } from './invitation.ts';
import { findInText, toText } from './loose-text.ts';

const CARD_PREFIX = 'FOSAM:';
const INVITATION_PREFIX = 'FOSAM:GROUP:';

export function cardToText(card: Card): string {
  return toText(CARD_PREFIX, card.bytes);
}

/** Finds the one card in `text`. Our own is passed over if there is another, as in a quoted reply. */
export function cardFromText(text: string, ownFingerprint?: string): Card {
  const cards: Card[] = [];
  let fault: Refusal | undefined;
  for (const bytes of findInText(CARD_PREFIX, text)) {
    try {
      const card = decodeCard(bytes);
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
  throw fault ?? whyNoCard(text);
}

function whyNoCard(text: string): Refusal {
  if (holdsInvitation(text))
    return new Refusal('isInvitation', "That is an invitation to a group, not a person's card.");
  return text.toUpperCase().trim().startsWith(CARD_PREFIX)
    ? new Refusal('cardCutOff', 'The card is cut off or damaged.')
    : new Refusal('noCard', `No card was found: a card starts with ${CARD_PREFIX}`);
}

export function invitationToText(invitation: Invitation): string {
  return toText(INVITATION_PREFIX, encodeInvitation(invitation));
}

export function holdsInvitation(text: string): boolean {
  return findInText(INVITATION_PREFIX, text).length > 0;
}

export function invitationFromText(text: string): Invitation {
  const [bytes] = findInText(INVITATION_PREFIX, text);
  if (bytes) return decodeInvitation(bytes);
  throw new Refusal(
    'noInvitation',
    `No invitation was found: an invitation starts with ${INVITATION_PREFIX}`,
  );
}
