/** Names are chosen by their owners, who may be hostile. */
import { encodeName } from '../formats/card.ts';

/** Control codes, and the marks that override the direction of the text around them. */
const UNSAFE = /[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu;
/** Ticks and shields, with which a name could pass for a verified one. */
const MARKS = /[✓✔☑✅√⍻🗸🗹🮱🛡⛨]\ufe0f?/gu;
/** More accents than any language stacks would be drawn over the lines above and below. */
const TOWERS = /(\p{M}{4})\p{M}+/gu;

/** Letters that look alike, each group under the one that stands for it. Not every such pair is here. */
const ALIKE = 'aаα bвβ cсϲ dԁ eеε hнηһ iіιl1|ıӏ jј kкκ mмμ nν oоο0 pрρ sѕ tтτ xхχ yуυγ zζ يیى كک هہھة';
const STAND_INS = new Map(
  ALIKE.split(' ').flatMap((group) => [...group].map((letter) => [letter, group[0]])),
);

/** A name that is safe to show, on one line. Joiners stay: Persian and emoji need them. */
export function tidyName(name: string): string {
  const plain = name.replace(/\s/gu, ' ').replace(UNSAFE, '').replace(MARKS, '').replace(TOWERS, '$1');
  return plain.replace(/ +/g, ' ').trim();
}

/** A name that we give to ourselves, a contact or a group; or a refusal. */
export function ownName(name: string): string {
  const tidy = tidyName(name);
  encodeName(tidy);
  return tidy;
}

/** Without case, accents and invisible marks, for comparing. */
export function fold(text: string): string {
  const bare = text.normalize('NFKD').replace(/[\p{M}\p{Default_Ignorable_Code_Point}ـ]/gu, '');
  return bare.toLowerCase().replace(/[یى]/g, 'ي').replace(/ک/g, 'ك');
}

/** Equal for names that a reader could take for each other. */
export function skeleton(name: string): string {
  const letters = [...fold(name)].map((letter) => STAND_INS.get(letter) ?? letter);
  return letters
    .join('')
    .replace(/[\s\p{P}]/gu, '')
    .replaceAll('rn', 'm');
}

/** The shortest start of `id`, four digits or more, that none of the `others` shares. */
export function distinguishing(id: string, others: string[]): string {
  let length = 4;
  while (others.some((other) => other !== id && other.startsWith(id.slice(0, length)))) length += 2;
  return id.slice(0, length);
}
