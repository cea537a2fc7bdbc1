import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tidyName } from '../../src/core/chat/names.ts';
import { decodeBody } from '../../src/core/formats/body.ts';
import { letterOverhead } from '../../src/core/formats/letter.ts';
import { includes, withId } from '../../src/core/formats/message-id.ts';
import { paddedLength } from '../../src/core/formats/packet.ts';
import { party } from '../support/party.ts';
import { quick } from '../support/seeded.ts';

test('replies follow their questions whatever the clocks say', () => {
  for (const skew of [-3_000_000, 0, 3_000_000]) {
    const [a, b] = [party('A', skew), party('B')];
    for (const i of [1, 2]) {
      a.write(b, `question ${i}`).deliver();
      b.write(a, `answer ${i}`).deliver();
    }
    const order = ['question 1', 'answer 1', 'question 2', 'answer 2'];
    expect([a.view(b), b.view(a), a.restart().view(b)]).toEqual([order, order, order]);
  }
});

test('in whatever order and however often letters arrive, they are announced once and as written', () => {
  const texts = [...'abcdefgh'];
  const arrivals = fc.shuffledSubarray([...texts.keys(), ...texts.keys()], { minLength: 16 });
  fc.assert(
    fc.property(arrivals, (order) => {
      const [a, b] = [party('A'), party('B')];
      const letters = texts.map((text) => a.write(b, text));
      for (const i of order) letters[i].deliver();
      expect([b.announced(), b.view(a)]).toEqual([texts, texts]);
    }),
    quick(30),
  );
});

test('a lost message holds up the next for five seconds, and is not acknowledged with it', () => {
  const [a, b] = [party('A'), party('B')];
  const letters = ['one', 'lost', 'three'].map((text) => a.write(b, text));
  for (const i of [0, 2]) letters[i].deliver();
  b.wait(4999);
  expect(b.announced()).toEqual(['one']);
  b.wait(1);
  expect(b.announced()).toEqual(['one', 'three']);
  b.write(a, 'reply').deliver();
  expect(a.view(b, 'state')).toEqual(['delivered', 'waiting', 'delivered', 'received']);
});

test("a stranger cannot acknowledge someone else's message", () => {
  const [a, b, c] = [party('A'), party('B'), party('C')];
  const { id } = decodeBody(a.write(b, 'for B').body);
  a.chat.receive(
    { card: c.card, lifetime: 60 },
    { ...decodeBody(c.write(a, 'hi').body), acknowledged: [{ first: id, length: 1 }] },
    a.now(),
  );
  expect(a.view(b, 'state')).toEqual(['waiting']);
  expect(a.chat.views.conversations().find(({ name }) => name === 'C')).toMatchObject({
    kind: 'request',
    unread: 1,
  });
});

test('the size of a packet does not depend on how much there is to acknowledge', () => {
  const sizes = (gaps) => {
    const [a, b] = [party('A'), party('B')];
    for (let i = 0; i < gaps; i++) a.restart().write(b, 'hi').deliver();
    return [1, 210, 219, 220, 239, 731, 732].map((length) => {
      const { body, byline, padding } = b.write(a, 'x'.repeat(length));
      return paddedLength(letterOverhead(byline, b.card) + body.length + padding);
    });
  };
  expect(sizes(80)).toEqual(sizes(1));
});

test('an anonymous letter carries nothing that links it to the conversation', () => {
  const [a, b] = [party('A'), party('B')];
  b.write(a, 'hello').deliver();
  const [named, first, second] = [false, true, true].map((anonymous) =>
    decodeBody(a.write(b, 'hi', { anonymous }).body),
  );
  expect(first).toMatchObject({ acknowledged: [], stamp: 0, knownSerial: 0, follows: false });
  expect(new Set([named, first, second].map(({ id }) => id.slice(0, 12))).size).toBe(3);
});

test('only a higher serial replaces a card', () => {
  const [a, b] = [party('A'), party('B')];
  const outcomes = [2, 1, 2, 3].map((serial) => a.chat.addContact({ ...b.card, serial, name: `v${serial}` }));
  expect(outcomes.map(({ outcome, name }) => `${outcome} ${name}`)).toEqual([
    'added v2',
    'known v2',
    'known v2',
    'updated v3',
  ]);
});

test('a message disappears an hour after it was read; unread and unsent ones wait', () => {
  const [a, b] = [party('A'), party('B')];
  a.write(b, 'read').deliver();
  b.chat.markRead(a.card.fingerprint, b.now());
  a.write(b, 'unread').deliver();
  b.write(a, 'unsent');
  b.wait(3_599_999);
  expect(b.view(a)).toEqual(['read', 'unread', 'unsent']);
  b.wait(1);
  expect([b.view(a), b.restart().view(a)]).toEqual([
    ['unread', 'unsent'],
    ['unread', 'unsent'],
  ]);
});

test('a conversation can be kept for ever, or off the disk', () => {
  const [a, b] = [party('A'), party('B')];
  a.write(b, 'marker one').deliver();
  b.chat.markRead(a.card.fingerprint, b.now());
  b.chat.setRetention(a.card.fingerprint, 'keep');
  b.wait(1e10);
  expect(b.restart().view(a)).toEqual(['marker one']);
  b.chat.setRetention(a.card.fingerprint, 'never');
  a.write(b, 'marker two').deliver();
  expect(b.view(a)).toHaveLength(2);
  expect(JSON.stringify([...b.stored])).not.toContain('marker');
});

test('strangers fill at most 5,000 messages, and the loudest loses first', () => {
  const [a, b, quiet] = [party('A'), party('B'), party('quiet')];
  quiet.write(b, 'hello').deliver();
  for (let i = 0; i < 5002; i++) a.write(b, `junk ${i}`).deliver();
  expect(
    b.chat.views
      .conversations()
      .map(({ name, unread }) => [name, unread])
      .sort(),
  ).toEqual([
    ['A', 4999],
    ['quiet', 1],
  ]);
});

test('runs of ids behave as a set', () => {
  const id = (n) => `${(n >> 5).toString(16).padStart(12, '0')}${(n & 31).toString(16).padStart(4, '0')}`;
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(95), { maxLength: 90, size: 'max' }), (numbers) => {
      const runs = numbers.map(id).reduce(withId, []);
      const members = Array.from({ length: 96 }, (_, n) => n).filter((n) => includes(runs, id(n)));
      expect(members).toEqual(numbers.toSorted((x, y) => x - y));
      expect(runs).toHaveLength(numbers.filter((n) => n % 32 === 0 || !numbers.includes(n - 1)).length);
    }),
    quick(),
  );
});

test('a name cannot break the line or reorder what is around it, and keeps its joiners', () => {
  expect(tidyName(' \u202eMina\u0007\n\u2066 ZZ ')).toBe('Mina ZZ');
  expect(tidyName('علی\u200cرضا 👩\u200d🚒')).toBe('علی\u200cرضا 👩\u200d🚒');
});
