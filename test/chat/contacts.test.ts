import { expect, test } from 'vitest';
import { tidyName } from '../../src/core/chat/names.ts';
import { search } from '../../src/core/chat/search.ts';
import { safetyNumber } from '../../src/core/crypto/safety-number.ts';
import { party } from '../support/party.ts';

const shown = (me, other) => me.chat.views.conversation(other.id);

test.each([
  ['Mina', 'Mina'],
  ['Mina', 'mína '],
  ['Mina', 'Мinа'],
  ['Ali', 'A1\u200di'],
  ['علی', 'علي'],
])('%s and %s are told apart, and the first is told of its new tag', (first, second) => {
  const [me, one, two] = [party('me'), party(first, 0, 1), party(second, 0, 2)];
  me.chat.addContact(one.card);
  expect(me.events().at(-1).conversation.tag).toBeNull();
  two.write(me, 'hello').deliver();
  const tags = me
    .events()
    .filter(({ event }) => event === 'conversationChanged')
    .slice(1)
    .map(({ conversation }) => conversation.tag);
  expect(tags.sort()).toEqual([one.id.slice(0, 4), two.id.slice(0, 4)].sort());
  me.chat.views.contacts.update(two.id, { nickname: 'Someone else' });
  expect([shown(me, one).tag, shown(me, two).name]).toEqual([null, 'Someone else']);
});

test('a tag grows until it differs, so grinding a fingerprint gains nothing', () => {
  const [me, one, two] = [party('me'), party('Mina', 0, 1), party('Mina', 0, 2)];
  me.chat.addContact(one.card);
  me.chat.addContact({
    ...two.card,
    fingerprint: one.id.slice(0, 9) + (one.id[9] === '0' ? '1' : '0') + two.id.slice(10),
  });
  expect(shown(me, one).tag).toBe(one.id.slice(0, 10));
});

test('a name cannot carry a tick or a tower of accents', () => {
  expect(['Mina ✓', 'Mina ✔️', '✅Mina🛡️'].map(tidyName)).toEqual(['Mina', 'Mina', 'Mina']);
  expect(tidyName(`a${'\u0301'.repeat(30)}`)).toHaveLength(5);
});

test('both sides see one safety number, and an impostor gives another', () => {
  const [a, b, c] = ['A', 'B', 'C'].map((name) => party(name).id);
  expect(safetyNumber(a, b)).toMatch(/^\d{5}( \d{5}){11}$/);
  expect(safetyNumber(b, a)).toBe(safetyNumber(a, b));
  expect(safetyNumber(a, c)).not.toBe(safetyNumber(a, b));
});

test('a blocked contact is neither heard nor written to, across a restart', () => {
  const [me, pest] = [party('me'), party('pest')];
  me.chat.addContact(pest.card);
  me.chat.views.contacts.update(pest.id, { blocked: true, fastReceipts: true });
  me.restart();
  pest.write(me, 'hello').deliver();
  expect([me.view(pest), me.next(pest)]).toEqual([[], undefined]);
  expect(() => me.write(pest, 'hi')).toThrow('unblock');
});

test('a deleted contact leaves no record, and their packets on the mesh do not bring them back', () => {
  const [me, gone] = [party('me'), party('gone')];
  const letter = gone.write(me, 'hello');
  letter.deliver();
  me.write(gone, 'unsent');
  me.events();
  me.chat.deleteContact(gone.id, me.now());
  expect(me.events().at(-1)).toEqual({ event: 'conversationRemoved', conversation: gone.id });
  expect(JSON.stringify([...me.stored])).not.toContain(gone.id);
  letter.deliver(me.restart());
  expect([me.chat.views.conversations(), me.next(gone)]).toEqual([[], undefined]);
  // They may go on resending for a day.
  me.wait(25 * 3_600_000);
  letter.deliver();
  expect(me.chat.views.conversations()).toEqual([]);
  me.wait(3_600_000);
  expect(me.stored.size).toBe(0);
});

test('a fast receipt goes only to a contact who was chosen for it', () => {
  const [me, other] = [party('me'), party('other')];
  me.chat.addContact(other.card);
  other.write(me, 'one').deliver();
  expect(me.next(other)).toBeUndefined();
  me.chat.views.contacts.update(other.id, { fastReceipts: true });
  other.write(me, 'two').deliver();
  me.next(other).deliver();
  expect([other.view(me, 'state'), other.next(me), me.next(other)]).toEqual([
    ['delivered', 'delivered'],
    undefined,
    undefined,
  ]);
});

test('a quote names a message and carries none of its text', () => {
  const [a, b] = [party('A'), party('B')];
  a.write(b, 'where are you?').deliver();
  const [id] = b.view(a, 'id');
  const reply = b.write(a, 'here', { quote: id });
  reply.deliver();
  expect(Buffer.from(reply.body).includes('where')).toBe(false);
  expect(a.view(b, 'quote')).toEqual([null, { id, from: a.id, text: 'where are you?' }]);
  a.chat.remove(b.id, (entry) => entry.id === id);
  expect(a.view(b, 'quote')).toEqual([{ id, from: null, text: null }]);
});

test('a draft survives a restart, unless its conversation is kept off the disk', () => {
  const [me, other] = [party('me'), party('other')];
  me.chat.addContact(other.card);
  me.chat.setDraft(other.id, 'half a thought');
  expect(shown(me.restart(), other).draft).toBe('half a thought');
  me.chat.setRetention(other.id, 'never');
  expect([shown(me, other).draft, shown(me.restart(), other).draft]).toEqual(['half a thought', '']);
});

test('an anonymous draft is still anonymous after a restart, and once sent leaves no such mark', () => {
  const [me, other] = [party('me'), party('other')];
  me.chat.addContact(other.card);
  me.chat.setDraft(other.id, 'a tip', true);
  expect(shown(me.restart(), other)).toMatchObject({ draft: 'a tip', draftAnonymous: true });
  me.chat.setDraft(other.id, '', true);
  expect(shown(me.restart(), other).draftAnonymous).toBe(false);
});

test('search finds every word whatever the case, accents or keyboard, and a page can reach a result', () => {
  const [me, other] = [party('me'), party('other')];
  for (const text of ['Café at the NORTH gate', 'north bridge', 'کجایی؟', '.*', 'last'])
    other.write(me, text).deliver();
  const find = (query) => search(me.chat.views.history.threads(), query, 10);
  const queries = ['north', 'gate cafe', 'كجايي', '.*', ' ', 'south'];
  expect(queries.map((query) => find(query).map(({ text }) => text))).toEqual([
    ['north bridge', 'Café at the NORTH gate'],
    ['Café at the NORTH gate'],
    ['کجایی؟'],
    ['.*'],
    [],
    [],
  ]);
  const [{ id }] = find('bridge');
  const page = (more) =>
    me.chat.messages({ conversation: other.id, limit: 2, ...more }).map(({ text }) => text.slice(0, 4));
  expect([page(), page({ since: id }), page({ before: id })]).toEqual([
    ['.*', 'last'],
    ['nort', 'کجای', '.*', 'last'],
    ['Café'],
  ]);
});
