/** Names are chosen by their owners, who may be hostile. */
import unhomoglyph from 'unhomoglyph';
import { encodeName } from '../formats/card.ts';
import { Refusal } from '../util/refusal.ts';

/** Control codes, and the marks that override the direction of the text around them. */
const UNSAFE = /[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu;
/** Ticks and shields, with which a name could pass for a verified one. */
const MARKS = /[✓✔☑✅√⍻🗸🗹🮱🛡⛨]\ufe0f?/gu;
/** More accents than any language stacks would be drawn over the lines above and below. */
const TOWERS = /(\p{M}{4})\p{M}+/gu;

/** Anything that leaves ink of its own. The blank of Braille counts as a symbol, but leaves none. */
const VISIBLE = /[^\s\p{M}\p{Cf}\p{Default_Ignorable_Code_Point}\u2800]/u;

/**
 * What Unicode's table keeps apart, though a name compared without case cannot: I from i, and small letters
 * from the capitals that they resemble. Each group stands under its first letter.
 */
const ALIKE = 'bʙß eꞓ hʜ kĸ li mʍμ oة tᴛ xχ zζ';
const STAND_INS = new Map(
  ALIKE.split(' ').flatMap((group) => [...group].map((letter) => [letter, group[0]])),
);

/** A name that is safe to show, on one line, or empty if none of it would show. Persian and emoji keep their joiners. */
export function tidyName(name: string): string {
  const plain = name.replace(/\s/gu, ' ').replace(UNSAFE, '').replace(MARKS, '').replace(TOWERS, '$1');
  return VISIBLE.test(plain) ? plain.replace(/ +/g, ' ').trim() : '';
}

/** A name that we give to ourselves, a contact or a group; or a refusal. */
export function ownName(name: string): string {
  const tidy = tidyName(name);
  if (tidy === '' && name.trim() !== '') {
    throw new Refusal('nameInvisible', 'That name would show as empty: use a letter or a digit.');
  }
  encodeName(tidy);
  return tidy;
}

/** Without case, accents and invisible marks, for comparing. */
export function fold(text: string): string {
  const bare = text.normalize('NFKD').replace(/[\p{M}\p{Default_Ignorable_Code_Point}ـ]/gu, '');
  return bare.toLowerCase().replace(/[یى]/g, 'ي').replace(/ک/g, 'ك');
}

/**
 * Equal for names that a reader could take for each other, by the confusables of Unicode (UTS #39). They are
 * looked up as written, since Ν resembles N while ν resembles v, and again without case.
 */
export function skeleton(name: string): string {
  const caseless = fold(unhomoglyph(name.normalize('NFD')));
  const letters = [...fold(unhomoglyph(caseless))].map((letter) => STAND_INS.get(letter) ?? letter);
  return letters
    .join('')
    .replace(/[\s\p{P}\u2800]/gu, '')
    .replaceAll('rn', 'm');
}

/** The shortest start of `id`, four digits or more, that none of the `others` shares. */
export function distinguishing(id: string, others: string[]): string {
  let length = 4;
  while (others.some((other) => other !== id && other.startsWith(id.slice(0, length)))) length += 2;
  return id.slice(0, length);
}
