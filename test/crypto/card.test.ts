import { ed25519 } from '@noble/curves/ed25519.js';
import QRCode from 'qrcode';
import { beforeAll, expect, test } from 'vitest';
import { decodeCard, issueCard } from '../../src/core/formats/card.ts';
import { cardFromText, cardToText } from '../../src/core/formats/card-text.ts';
import { concat, utf8 } from '../../src/core/util/bytes.ts';
import { person } from '../support/people.ts';

let mina;
let omid;
let text;

beforeAll(async () => {
  [mina, omid] = await Promise.all([person('مینا'), person('Omid')]);
  text = cardToText(mina.card);
});

const wrapped = (prefix, end = '\r\n') => text.replace(/.{1,72}/g, (line) => prefix + line + end);

test.each([
  ['as it is', () => text],
  ['in lower case', () => text.toLowerCase()],
  ['wrapped and quoted twice', () => wrapped('> > ')],
  ['with soft line breaks', () => wrapped('', '=\r\n')],
  ['inside other text', () => `My FoSAM: a card for you, and another word\n${text} see you at 7`],
  ['with a byte-order mark and direction marks', () => `\ufeff\u200f${wrapped('\u200e')}`],
  ['as a link', () => `<${text.replace('FOSAM:', 'fosam://')}/>`],
  ['twice', () => `${text}\n${text}`],
])('a card reads %s', (_name, make) => {
  expect(cardFromText(make())).toEqual(mina.card);
});

test('of two cards, our own is passed over; two strangers are ambiguous', () => {
  const both = `${cardToText(omid.card)}\n> ${text}`;
  expect(cardFromText(both, omid.card.fingerprint).name).toBe('مینا');
  expect(() => cardFromText(both)).toThrow('one at a time');
});

test('a card that is cut off, altered, absent or oversized says so', () => {
  for (const length of [8, 100, text.length - 2])
    expect(() => cardFromText(text.slice(0, length))).toThrow('cut off');
  for (let at = 20; at < text.length - 1; at += 97) {
    const altered = text.slice(0, at) + (text[at] === 'A' ? 'B' : 'A') + text.slice(at + 1);
    expect(() => cardFromText(altered)).toThrow(/altered|damaged|cut off/);
  }
  expect(() => cardFromText('hello')).toThrow('No card');
  expect(() => cardFromText(text.replace(':AE', ':AI'))).toThrow('newer FoSAM');
  expect(() => cardFromText(text.padEnd(65_537))).toThrow('64 KiB');
});

test('the longest card is one QR code of version 23, and a longer name is refused', () => {
  const named = (name) => issueCard(mina.secrets, { ...mina.card, name });
  const { version, segments } = QRCode.create(
    [{ data: cardToText(named('م'.repeat(32))), mode: 'alphanumeric' }],
    { errorCorrectionLevel: 'L' },
  );
  expect([version, segments.length]).toEqual([23, 1]);
  expect(() => named(`${'م'.repeat(32)}a`)).toThrow('65 bytes; the limit is 64');
});

test('a signed card whose X25519 key has small order is refused', () => {
  const unsigned = mina.card.bytes.slice(0, -64).fill(0, 37, 69);
  const card = decodeCard(
    concat(unsigned, ed25519.sign(concat(utf8('fosam/1 card'), unsigned), mina.secrets.signing)),
  );
  expect(() => omid.engine.checkCard(card)).toThrow('invalid key');
});
