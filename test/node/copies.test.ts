/** Going back to a copy of a profile that is older than a change of key. */
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cardFromText } from '../../src/core/formats/card-text.ts';
import { onVirtualTime, passUntil, startLocal } from '../support/local-nodes.ts';
import { party } from '../support/party.ts';
import { scratchFolder } from '../support/process.ts';

onVirtualTime();

async function says(from, to, text) {
  await from.call('send', { to: to.fingerprint, text });
  await passUntil(() => to.texts().includes(text));
}

async function restored(replacements, options) {
  const friend = await startLocal({ name: 'friend', listen: '127.0.0.1:0', ...options });
  const original = await startLocal({ name: 'me', peers: [friend.listen] });
  await original.call('addContact', { card: friend.card });
  await says(original, friend, 'hello');
  await says(friend, original, 'hello back');
  const profile = scratchFolder();
  await original.stop();
  cpSync(original.profile, profile, { recursive: true });
  const later = await startLocal({ profile: original.profile, peers: [friend.listen] });
  for (let i = 0; i < replacements; i++) await later.call('replaceKey');
  await says(later, friend, 'new key');
  await later.stop();
  return [await startLocal({ profile, peers: [friend.listen] }), friend];
}

test('a copy that writes is warned, and one new key mends it', async () => {
  const [copy, friend] = await restored(2, { slots: true });
  await says(copy, friend, 'from the copy');
  await passUntil(() => copy.events.some(({ code }) => code === 'cardSuperseded'), 300_000);
  expect(await copy.call('profile')).toMatchObject({ cardSuperseded: true });
  const mended = await copy.call('replaceKey');
  expect([cardFromText(mended.card).serial, mended.cardSuperseded]).toEqual([4, undefined]);
  await says(copy, friend, 'mended');
  await says(friend, copy, 'good');
});

test('a new key under a serial that is taken is accepted too', async () => {
  const [copy, friend] = await restored(1);
  expect(cardFromText((await copy.call('replaceKey')).card).serial).toBe(2);
  await says(copy, friend, 'mended');
  await says(friend, copy, 'good');
  expect(copy.texts().at(-1)).toBe('good');
});

test('neither a stranger nor a wild claim can raise the serial', () => {
  const [me, friend, liar, stranger] = ['me', 'friend', 'liar', 'stranger'].map((name) => party(name));
  for (const { card } of [friend, liar]) me.chat.addContact(card);
  for (const [author, serial] of [
    [friend, 5],
    [liar, 2 ** 32 - 1],
    [stranger, 9],
  ])
    author.write({ ...me, card: { ...me.card, serial } }, 'hello').deliver(me);
  expect(me.chat.serialInUse()).toBe(5);
});
