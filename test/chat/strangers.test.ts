/** The room that someone who has only our card, or a group's invitation, can take. */
import { expect, test } from 'vitest';
import { ANONYMOUS } from '../../src/core/api/chat.ts';
import { groupIdOf } from '../../src/core/formats/invitation.ts';
import { party } from '../support/party.ts';

const anonymous = { id: ANONYMOUS };
const hex = (number, digits) => number.toString(16).padStart(digits, '0');
/** Each has a stream of its own. */
const body = (number, more) => ({
  kind: 'text',
  text: `text ${number}`,
  id: `${hex(number, 12)}0000`,
  stamp: number,
  knownSerial: 1,
  acknowledged: [],
  ...more,
});
const letter = (me, card, content) => me.chat.receive({ card, lifetime: 60 }, content, me.now());
const groupNamed = (name) => ({
  announcements: false,
  creator: '11'.repeat(20),
  nonce: '00'.repeat(16),
  name,
});
const invitation = (number, descriptor = groupNamed(`group ${number}`)) =>
  body(number, {
    kind: 'invitation',
    invitation: { descriptor, key: { group: groupIdOf(descriptor), epoch: 1, key: new Uint8Array(32) } },
  });
const statuses = (me, other) => me.view(other, 'invitation').map(({ status }) => status);

test('1,000 strangers become requests; the next is filed as anonymous, and contacts are not counted', () => {
  const [me, friend] = [party('me'), party('friend')];
  me.chat.addContact(friend.card);
  for (let i = 1; i <= 1001; i++) letter(me, { ...friend.card, fingerprint: hex(i, 40) }, body(i));
  letter(me, friend.card, body(2000));
  const kinds = me.chat.views.conversations().map(({ kind }) => kind);
  expect(kinds.filter((kind) => kind === 'request')).toHaveLength(1000);
  expect([me.view(anonymous), me.view(friend)]).toEqual([['text 1001'], ['text 2000']]);
});

test('a deleted anonymous message stays away for as long as its packet can come back', () => {
  const me = party('me');
  for (let i = 0; i < 300; i++) letter(me, null, body(i));
  me.chat.remove(ANONYMOUS, () => true);
  me.wait(80 * 60_000);
  letter(me.restart(), null, body(0));
  expect(me.view(anonymous)).toEqual([]);
  me.wait(82 * 60_000);
  expect([...me.stored.keys()].filter((key) => key.startsWith('seen/'))).toEqual([]);
});

test('past 20,000 anonymous letters, new ones are refused rather than old ones forgotten', () => {
  const me = party('me');
  for (let i = 0; i < 19_999; i++)
    me.stored.set(`seen/${body(i).id}`, { id: body(i).id, at: me.now().system });
  me.restart();
  for (const i of [30_000, 30_001, 0]) letter(me, null, body(i));
  expect(me.view(anonymous)).toEqual(['text 30000']);
});

test('what came during a block never shows, and is never acknowledged', () => {
  const [me, pest] = [party('me'), party('pest')];
  me.chat.addContact(pest.card);
  me.chat.views.contacts.update(pest.id, { blocked: true });
  const during = pest.write(me, 'during');
  during.deliver();
  me.chat.views.contacts.update(pest.id, { blocked: false });
  during.deliver(me.restart());
  pest.write(me, 'after').deliver();
  me.write(pest, 'reply').deliver();
  expect([me.view(pest), pest.view(me, 'state')]).toEqual([
    ['after', 'reply'],
    ['waiting', 'delivered', 'received'],
  ]);
});

test('a member who is no contact can be blocked, in posts and in letters, and stays so as a contact', () => {
  const [me, pest] = [party('me'), party('pest')];
  const [group] = [me, pest].map(({ chat }) => chat.join(groupNamed('G')));
  expect(() => me.chat.blockMember(pest.id, true)).toThrow('No contact');
  pest.write(group, 'before').deliver(me);
  me.chat.blockMember(pest.id, true);
  const during = pest.write(group, 'during');
  during.deliver(me.restart());
  pest.write(me, 'psst').deliver();
  const members = me.chat.views.members(me.chat.views.groups.get(group.id));
  expect([members.at(-1).blocked, me.chat.views.conversations().length]).toEqual([true, 1]);
  me.chat.addContact(pest.card);
  expect(me.chat.views.conversation(pest.id).blocked).toBe(true);
  me.chat.views.contacts.update(pest.id, { blocked: false });
  during.deliver(me.restart());
  pest.write(group, 'after').deliver(me);
  expect(me.view(group)).toEqual(['before', 'after']);
});

test("strangers' invitations close only each other, the greediest first, and so do contacts'", () => {
  const [me, friend, greedy, stranger] = ['me', 'friend', 'greedy', 'stranger'].map((name) => party(name));
  for (const { card } of [friend, greedy]) me.chat.addContact(card);
  letter(me, friend.card, invitation(1));
  letter(me, stranger.card, invitation(2));
  for (let i = 100; i < 200; i++)
    for (const card of [null, greedy.card]) letter(me, card, invitation(card ? i : i + 100));
  me.restart();
  expect([statuses(me, friend), statuses(me, stranger)]).toEqual([['open'], ['open']]);
  expect([anonymous, greedy].map((each) => statuses(me, each).lastIndexOf('closed'))).toEqual([68, 68]);
  const uses = [...me.chat.invitations.keyUses().values()];
  expect([uses.length, uses.filter(({ reads }) => reads).length, me.chat.views.groups.all().length]).toEqual([
    64, 32, 64,
  ]);
});

test("posts to a group that we are invited to are kept out of sight, and only for a contact's invitation", () => {
  const [me, friend] = [party('me'), party('friend')];
  me.chat.addContact(friend.card);
  const [wanted, unwanted] = ['wanted', 'unwanted'].map((name) => friend.chat.join(groupNamed(name)));
  letter(me, friend.card, invitation(1, wanted.descriptor));
  letter(me, null, invitation(2, unwanted.descriptor));
  for (const group of [wanted, unwanted]) friend.write(group, 'early').deliver(me);
  expect(JSON.stringify([me.events(), me.chat.views.conversations()])).not.toContain('early');
  expect(me.chat.views.visibleThreads().flatMap(({ entries }) => entries.map(({ text }) => text))).toEqual([
    '',
    '',
  ]);
  me.restart();
  for (const group of [wanted, unwanted]) me.chat.join(group.descriptor);
  expect([me.view(wanted), me.view(unwanted), me.announced()]).toEqual([['early'], [], ['', '', 'early']]);
});

test("anonymous junk does not push out a group's posts, nor a stranger's posts a contact's", () => {
  const [me, friend] = [party('me'), party('friend')];
  me.chat.addContact(friend.card);
  const [group] = [me, friend].map(({ chat }) => chat.join(groupNamed('G')));
  friend.write(group, 'first').deliver(me);
  for (let i = 1; i <= 5001; i++) {
    letter(me, null, body(i));
    me.chat.receive(
      { group: group.id, author: '22'.repeat(20) },
      body(0, { id: hex(i, 16), stamp: 2e12 + i }),
      me.now(),
    );
  }
  const thread = (id) => me.chat.views.history.thread(id);
  expect([thread(ANONYMOUS).unread.size, thread(group.id).unread.size]).toEqual([5000, 5000]);
  expect(thread(group.id).entries[0].text).toBe('first');
});

test('strangers fill at most 10,000 messages, also when each is read as it comes', () => {
  const me = party('me');
  for (let i = 0; i < 10_010; i++) {
    letter(me, null, body(i));
    me.chat.markRead(ANONYMOUS, me.now());
  }
  expect(me.chat.views.history.thread(ANONYMOUS).entries).toHaveLength(10_000);
});

test('invented members push out neither the creator, a contact, nor one who is blocked', () => {
  const [me, friend, pest] = ['me', 'friend', 'pest'].map((name) => party(name));
  me.chat.addContact(friend.card);
  const group = me.chat.join(groupNamed('G'));
  const post = (author) => me.chat.receive({ group: group.id, author }, body(1), me.now());
  for (const { id } of [friend, pest]) post(id);
  me.chat.blockMember(pest.id, true);
  for (let i = 0; i < 2100; i++) post(hex(i, 40));
  expect([group.members.size, ...[...group.members.keys()].slice(0, 3)]).toEqual([
    2000,
    '11'.repeat(20),
    friend.id,
    pest.id,
  ]);
});

test('an invitation stored when a group had one key is still open, under that key', () => {
  const me = party('me');
  letter(me, null, invitation(1));
  for (const record of me.stored.values()) delete record.keyName;
  const group = groupIdOf(groupNamed('group 1'));
  expect([statuses(me.restart(), anonymous), [...me.chat.invitations.keyUses().keys()]]).toEqual([
    ['open'],
    [group],
  ]);
});
