import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MAX_CONTACT_FILE_BYTES } from '../../src/core/api/contact-file.ts';
import { onVirtualTime, startLocal } from '../support/local-nodes.ts';

onVirtualTime();

const FIXTURES = join(import.meta.dirname, '../fixtures/contacts-v1');
const PLAIN = readFileSync(join(FIXTURES, 'plain.json'), 'utf8');
const SEALED = readFileSync(join(FIXTURES, 'sealed.json'), 'utf8');
const IN_FIXTURES = [
  { name: 'Medic', verified: false, receipts: false },
  { name: 'مادر 🌹', verified: true, receipts: true },
];

const file = (content: string | Buffer) => ({ base64: Buffer.from(content).toString('base64') });
const edited = (change) => {
  const json = JSON.parse(PLAIN);
  change(json);
  return JSON.stringify(json);
};

async function contactsOf(node) {
  const all = await node.call('conversations');
  return all.sort((a, b) => (a.name < b.name ? -1 : 1));
}

test('contacts move to another laptop with their nicknames and marks, and the blocked stay behind', async () => {
  const [old, fresh, friend, pest] = await Promise.all(
    ['Old', 'Fresh', 'Friend', 'Pest'].map((name) => startLocal({ name })),
  );
  for (const { card } of [friend, pest, fresh]) await old.call('addContact', { card });
  await old.call('updateContact', { fingerprint: friend.fingerprint, nickname: 'خواهر', verified: true });
  await old.call('updateContact', { fingerprint: pest.fingerprint, blocked: true });
  await old.call('createGroup', { name: 'Gate' });

  const { text, count } = await old.call('exportContacts');
  expect(count).toBe(2);
  expect(JSON.parse(text).contacts).toEqual([
    { card: friend.card, nickname: 'خواهر', verified: true, receipts: true },
    { card: fresh.card, nickname: '', verified: false, receipts: true },
  ]);
  expect(text).toMatch(/^[\n -~]+$/);
  expect(await fresh.call('importContacts', file(text))).toEqual({ added: 1, known: 0 });
  expect(await fresh.call('importContacts', file(text))).toEqual({ added: 0, known: 1 });
  await fresh.stop();

  const restarted = await startLocal({ profile: fresh.profile });
  expect(await contactsOf(restarted)).toMatchObject([
    { id: friend.fingerprint, kind: 'contact', name: 'خواهر', verified: true, canWrite: true },
  ]);
});

test('under a passphrase the file shows nobody, and opens with no other', async () => {
  const [old, fresh] = await Promise.all(['Old', 'Fresh'].map((name) => startLocal({ name })));
  await old.call('importContacts', { ...file(SEALED), passphrase: 'fixture' });
  const { text } = await old.call('exportContacts', { passphrase: 'four quiet words' });
  expect(Object.keys(JSON.parse(text))).toEqual(['format', 'version', 'salt', 'sealed']);
  expect(Buffer.from(JSON.parse(text).sealed, 'base64').includes('FOSAM')).toBe(false);

  const attempt = (passphrase) => fresh.request('importContacts', { ...file(text), passphrase });
  expect(await attempt(undefined)).toMatchObject({ code: 'contactFileSealed' });
  expect(await attempt('four quiet worms')).toMatchObject({ code: 'contactFilePassphrase' });
  expect(await attempt('four quiet words')).toMatchObject({ value: { added: 2 } });
  expect(await contactsOf(fresh)).toMatchObject(IN_FIXTURES);
});

test.each([
  ['as written', PLAIN],
  ['with a byte-order mark and Windows line ends', `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`],
  ['in UTF-16', Buffer.from(`\ufeff${PLAIN}`, 'utf16le')],
  ['on one line, in UTF-8', edited(() => undefined)],
])('version 1 reads %s', async (_how, content) => {
  const node = await startLocal({ name: 'Mina' });
  await node.call('importContacts', file(content));
  expect(await contactsOf(node)).toMatchObject(IN_FIXTURES);
});

test('a file cannot rename, unblock or vouch for anyone against the user’s word', async () => {
  const node = await startLocal({ name: 'Mina' });
  const [mother, medic] = await Promise.all(
    JSON.parse(PLAIN).contacts.map(({ card }) => node.call('addContact', { card })),
  );
  await node.call('updateContact', { fingerprint: mother.fingerprint, nickname: 'Mum', receipts: false });
  await node.call('updateContact', { fingerprint: medic.fingerprint, blocked: true });
  const counts = await node.call('importContacts', { ...file(PLAIN), keepVerified: false });
  expect(counts).toEqual({ added: 0, known: 2 });
  expect(await contactsOf(node)).toMatchObject([
    { name: 'Medic', blocked: true },
    { name: 'Mum', verified: false, receipts: false },
  ]);
});

test('a bad file is refused by its cause, and adds nobody', async () => {
  const node = await startLocal({ name: 'Mina' });
  const flip = (card) => card.slice(0, 100) + (card[100] === 'A' ? 'B' : 'A') + card.slice(101);
  for (const [content, cause] of [
    ['', /not a file of contacts/],
    [node.card, /not a file of contacts/],
    [PLAIN.slice(0, -40), /cut off/],
    [edited((json) => Object.assign(json, { version: 2, contacts: 7 })), /newer FoSAM/],
    [
      edited(({ contacts }) => Object.assign(contacts[1], { verified: 'yes' })),
      /"contacts.1.verified" is missing or wrong/,
    ],
    [
      Buffer.from(
        edited(({ contacts }) => Object.assign(contacts[0], { nickname: 'José' })),
        'latin1',
      ),
      /other than UTF-8/,
    ],
    [
      edited(({ contacts }) => Object.assign(contacts[1], { card: flip(contacts[1].card) })),
      /Contact 2.+altered/,
    ],
    [
      edited(({ contacts }) => Object.assign(contacts[1], { nickname: 'x'.repeat(65) })),
      /Contact 2.+65 bytes/,
    ],
    [PLAIN.padEnd(MAX_CONTACT_FILE_BYTES + 1), /at most 3 MB/],
  ]) {
    await expect(node.call('importContacts', file(content))).rejects.toThrow(cause);
  }
  expect(await contactsOf(node)).toEqual([]);
});

test('neither command answers under a lock', async () => {
  const node = await startLocal({ name: 'Mina' });
  await node.call('setPassphrase', { passphrase: 'correct horse' });
  const overtaken = node.request('exportContacts', { passphrase: 'slow to stretch' });
  await node.call('lock', { keepReceiving: true });
  for (const answer of [
    overtaken,
    node.request('exportContacts'),
    node.request('importContacts', file(PLAIN)),
  ]) {
    expect(await answer).toMatchObject({ code: 'locked' });
  }
});
