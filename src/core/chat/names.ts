/** Names are chosen by their owners, who may be hostile. */
import { encodeName } from '../crypto/card.ts';

/** Control codes, and the marks that override the direction of the text around them. */
const UNSAFE = /[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu;

/** A name that is safe to show, on one line. Joiners stay: Persian and emoji need them. */
export function tidyName(name: string): string {
  return name.replace(/\s/gu, ' ').replace(UNSAFE, '').replace(/ +/g, ' ').trim();
}

/** A name for our own card, or a refusal. */
export function ownName(name: string): string {
  const tidy = tidyName(name);
  encodeName(tidy);
  return tidy;
}
