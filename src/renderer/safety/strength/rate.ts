/**
 * How hard a passphrase is to guess, by zxcvbn, and passphrases that are hard for certain.
 * The words are the long list of the Electronic Frontier Foundation (CC BY 4.0).
 */
import { ZxcvbnFactory } from '@zxcvbn-ts/core';
import * as common from '@zxcvbn-ts/language-common';
// List by list, to leave out the American surnames, which are a sixth of the whole package's size.
import commonWords from '@zxcvbn-ts/language-en/dist/commonWords.json.mjs';
import firstNames from '@zxcvbn-ts/language-en/dist/firstnames.json.mjs';
import wikipedia from '@zxcvbn-ts/language-en/dist/wikipedia.json.mjs';
import sequences from '@zxcvbn-ts/language-en/dist/wordSequences.json.mjs';

export type Strength = 'weak' | 'fair' | 'strong';

/**
 * In powers of ten. Whoever has the laptop guesses offline, where zxcvbn's own top score of 10 falls in days.
 * Four random words are just strong.
 */
const FAIR_FROM = 10;
const STRONG_FROM = 15;
/** zxcvbn knows only English words, and takes any other for random letters. No word is worth more than this. */
const PER_WORD = 4.5;
const WORD = /^\p{L}[\p{Ll}\p{M}\u200c\p{Script=Arabic}]{0,11}$/u;
/** Its time grows steeply with the length, and what is weak this far is weak. */
const RATED_LENGTH = 64;
/** Of 7,776, which makes 77 bits. */
const SUGGESTED_WORDS = 6;

const WORDS = common.dictionary['diceware-common'];
const zxcvbn = new ZxcvbnFactory({
  dictionary: { ...common.dictionary, ...sequences, commonWords, firstNames, wikipedia },
  graphs: common.adjacencyGraphs,
});

/** `known` is what an attacker would try first, such as the user's name. */
export function rate(passphrase: string, known: string[]): Strength {
  const { guessesLog10 } = zxcvbn.check(passphrase.slice(0, RATED_LENGTH), ['fosam', ...known]);
  const words = new Set(passphrase.trim().split(/\s+/));
  const most = [...words].every((word) => WORD.test(word)) ? PER_WORD * words.size : guessesLog10;
  const guesses = Math.min(guessesLog10, most);
  return guesses < FAIR_FROM ? 'weak' : guesses < STRONG_FROM ? 'fair' : 'strong';
}

export function suggest(): string {
  const words: string[] = [];
  while (words.length < SUGGESTED_WORDS) {
    // A draw beyond the end of the list is thrown away, so that no word is likelier than another.
    const [index = 0] = crypto.getRandomValues(new Uint16Array(1));
    const word = WORDS[index];
    if (word) words.push(word);
  }
  return words.join(' ');
}
