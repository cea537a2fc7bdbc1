import { cpSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { commands } from '../../src/core/api.ts';
import { expiryOf } from '../../src/core/clock/epoch.ts';
import { decodeSecretState } from '../../src/core/crypto/secret-state.ts';
import { epochOf } from '../../src/core/formats/packet.ts';
import { ScreenLock } from '../../src/main/node/screen-lock.ts';
import { Vault } from '../../src/main/vault/vault.ts';
import { breaks } from '../support/attack.ts';
import { onVirtualTime, pass, passUntil, startLocal } from '../support/local-nodes.ts';
import { scratchFolder } from '../support/process.ts';
import { packetsIn, tap } from '../support/wire.ts';

onVirtualTime();

const passphrase = 'correct horse';
const SCREEN = { phase: 'locked', keepReceiving: true };
const FULL = { phase: 'locked' };
const count = (node, name) => node.events.filter(({ event }) => event === name).length;
const becomes = (node, profile) =>
  passUntil(async () => JSON.stringify(await node.call('profile')) === JSON.stringify(profile), 3000);

async function linked(options) {
  const b = await startLocal({ name: 'Bahar Marker', listen: '127.0.0.1:0', passphrase, ...options });
  const link = await tap(b.listen);
  const a = await startLocal({ name: 'Arash Marker', peers: [link.listen] });
  await a.call('addContact', { card: b.card });
  await b.call('addContact', { card: a.card });
  return [a, b, link];
}

async function seize(node) {
  const folder = scratchFolder();
  cpSync(node.profile, folder, { recursive: true });
  const { secrets, stored } = await Vault.open(folder, { passphrase });
  return { ...decodeSecretState(secrets), records: JSON.stringify([...stored]) };
}

test('under the screen lock a 1-minute message is kept and confirmed, its key is erased, and nothing is told', async () => {
  const [a, b, link] = await linked({ slots: true });
  const group = await b.call('createGroup', { name: 'Marker group' });
  expect(await b.call('lock', { keepReceiving: true })).toEqual(SCREEN);
  const told = b.events.length;
  await a.call('send', { to: b.fingerprint, text: 'Marker text' });
  await passUntil(() => count(b, 'messageWaiting') === 1);
  const [packet] = packetsIn(link.up());
  const before = await seize(b);
  expect(breaks(before.ratchet, before.card.hibeKey, packet)).toBe(true);

  await pass(expiryOf(epochOf(packet)) + 4000 - Date.now());
  await passUntil(() => b.running.mesh.messenger.keys.oldestEpoch > epochOf(packet), 0);
  const { ratchet, card, records } = await seize(b);
  expect([records.includes('Marker text'), breaks(ratchet, card.hibeKey, packet)]).toEqual([true, false]);
  await passUntil(async () => (await a.states(b))[0] === 'delivered', 120_000);

  // Every command but those that end the lock or leave the node, with every field that any of them wants.
  const input = {
    ...{
      conversation: a.fingerprint,
      fingerprint: a.fingerprint,
      group: group.id,
      message: '',
      query: 'Marker',
    },
    ...{ card: a.card, text: a.card, name: 'x', span: 60, format: 'json', retention: 300, muted: true },
  };
  const leave = /^(unlock|lock|wipe|doctor|simulate|takeAdapter|grantBluetooth|configureRadio)$/;
  const answers = {};
  for (const command of Object.keys(commands).filter((name) => !leave.test(name)))
    answers[command] = await b.request(command, { ...input, to: command === 'send' ? a.fingerprint : [] });
  const secret = new RegExp(`Marker|FOSAM:|${a.fingerprint}|${b.fingerprint}|${group.id}|refusedLetter`);
  expect(JSON.stringify([answers, b.events.slice(told)])).not.toMatch(secret);
  for (const command of [
    'conversations',
    'messages',
    'search',
    'send',
    'invitation',
    'contact',
    'replaceKey',
  ])
    expect(answers[command]).toMatchObject({ code: 'locked' });
  expect(answers.monitor.value).toMatchObject({ keys: null, traffic: { backlog: null } });

  await b.call('unlock', { passphrase });
  await passUntil(() => b.texts().length > 0, 0);
  expect(b.texts()).toEqual(['Marker text']);
});

test('a muted conversation raises nothing, and its event waits through a full lock and a restart', async () => {
  const [a, first] = await linked();
  await first.call('setMuted', { conversation: a.fingerprint, muted: true });
  await first.call('lock', { keepReceiving: true });
  await a.call('send', { to: first.fingerprint, text: 'hello' });
  await passUntil(async () => (await a.states(first))[0] === 'onMesh');
  await pass(2000);
  expect(await first.call('lock')).toEqual(FULL);
  expect(await first.call('lock', { keepReceiving: true })).toEqual(FULL);
  await first.stop();
  expect([count(first, 'messageWaiting'), first.texts()]).toEqual([0, []]);

  const b = await startLocal({ profile: first.profile, passphrase });
  await passUntil(() => b.texts().length > 0);
  await b.call('lock', { keepReceiving: true });
  await b.call('unlock', { passphrase });
  await pass(1000);
  expect(b.texts()).toEqual(['hello']);
});

test('idleness gives the screen lock; a sleep, five wrong passphrases or the setting give the full one', async () => {
  const node = await startLocal({ name: 'A', passphrase });
  await node.call('configure', { lockAfterMinutes: 1 });
  await node.call('activity');
  await pass(59_000);
  await becomes(node, SCREEN);
  for (let i = 0; i < 5; i++) {
    expect(await node.call('profile')).toEqual(SCREEN);
    expect(await node.request('unlock', { passphrase: 'wrong' })).toMatchObject({ code: 'wrongPassphrase' });
  }
  expect([await node.call('profile'), node.workers.every(({ dead }) => dead)]).toEqual([FULL, true]);

  await node.call('unlock', { passphrase });
  await node.call('lock', { keepReceiving: true });
  vi.setSystemTime(Date.now() + 120_000);
  node.running.wake();
  await becomes(node, FULL);

  await node.call('unlock', { passphrase });
  await node.call('configure', { alwaysFullLock: true });
  expect(await node.call('lock', { keepReceiving: true })).toEqual(FULL);
});

test('twelve hours of the screen lock end in the full one', async () => {
  const lock = new ScreenLock(5);
  expect([lock.isSpent(12 * 3_600_000 + 4), lock.isSpent(12 * 3_600_000 + 5)]).toEqual([false, true]);

  let ahead = 0;
  const clock = () => ({ system: Date.now(), monotonic: performance.now() + ahead });
  const node = await startLocal({ name: 'A', passphrase, clock });
  await node.call('lock', { keepReceiving: true });
  ahead = 12 * 3_600_000;
  await becomes(node, FULL);
});

test.each([
  ['the screen lock', (node) => node.call('lock', { keepReceiving: true })],
  ['the full lock', (node) => node.call('lock')],
])('at %s the duress passphrase opens an empty profile, with no sign of the old one', async (_, lock) => {
  const [a, b] = await linked();
  await b.call('configure', { language: 'fa' });
  await b.call('setDuressPassphrase', { current: passphrase, passphrase: 'under duress' });
  await a.call('send', { to: b.fingerprint, text: 'old', lifetime: 3600 });
  await lock(b);
  await passUntil(async () => (await a.states(b))[0] === 'onMesh');
  if ((await b.call('profile')).keepReceiving) await passUntil(() => count(b, 'messageWaiting') > 0);
  const told = b.events.length;
  const fresh = await b.call('unlock', { passphrase: 'under duress' });
  await pass(3000);
  expect(fresh).toMatchObject({ phase: 'open', protection: 'passphrase', name: expect.stringMatching(/./) });
  expect([fresh.fingerprint === b.fingerprint, await b.call('conversations')]).toEqual([false, []]);
  const events = b.events
    .slice(told)
    .filter(({ event }) => !['status', 'monitor', 'settings'].includes(event));
  expect([events, (await b.call('settings')).language]).toEqual([
    [{ event: 'profile', profile: fresh }],
    'fa',
  ]);

  await b.call('lock');
  expect(await b.request('unlock', { passphrase })).toMatchObject({ code: 'wrongPassphrase' });
  expect(await b.call('unlock', { passphrase: 'under duress' })).toEqual(fresh);
});
