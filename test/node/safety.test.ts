import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { epochAt, oldestEpochAt } from '../../src/core/clock/epoch.ts';
import { encodeBody } from '../../src/core/formats/body.ts';
import { cardFromText } from '../../src/core/formats/card-text.ts';
import { wipeProfile } from '../../src/main/vault/wipe.ts';
import { snapshot } from '../support/files.ts';
import { onVirtualTime, pass, passUntil, startLocal, startRelay } from '../support/local-nodes.ts';
import { person } from '../support/people.ts';
import { rawNeighbour } from '../support/wire.ts';

onVirtualTime();

const passphrase = 'correct horse';
const HOUR = 3_600_000;
const send = (from, to, text, lifetime) => from.call('send', { to: to.fingerprint, text, lifetime });
const inPhase = (node, phase) => passUntil(async () => (await node.call('profile')).phase === phase);
const erasedUpTo = (node, time) =>
  passUntil(async () => (await node.call('status')).oldestEpoch >= oldestEpochAt(time), 0);

async function linked(options) {
  const b = await startLocal({ name: 'Bahar Marker', listen: '127.0.0.1:0', ...options });
  const a = await startLocal({ name: 'Arash Marker', peers: [b.listen] });
  await a.call('addContact', { card: b.card });
  return [a, b];
}

/** The system clock moves and the monotonic one does not, as in a sleep. */
function sleep(node, ms) {
  vi.setSystemTime(Date.now() + ms);
  node.running.wake();
}

test('locked, a node holds no keys and tells nothing, yet relays; unlocked, it erases and then opens what is alive', async () => {
  const [a, b] = await linked({ passphrase });
  const c = await startLocal({ name: 'C', peers: [b.listen], clockSkewMs: 20_000 });
  await a.call('addContact', { card: c.card });
  await b.call('lock');
  const told = b.events.length;
  expect(b.workers.every(({ dead }) => dead)).toBe(true);
  expect(
    b.buffers.filter(
      (buffer) => new Uint8Array(buffer).some((byte) => byte !== 0) && buffer.byteLength > 20_000,
    ),
  ).toEqual([]);
  for (const command of ['conversations', 'replaceKey'])
    expect(await b.request(command)).toMatchObject({ code: 'locked' });

  await pass(30_000);
  await send(a, b, 'short-lived', 60);
  await send(a, b, 'long-lived', 600);
  await send(a, c, 'through a locked node', 600);
  await passUntil(() => c.texts().length > 0);
  await pass(100_000);
  expect((await b.call('status')).sync).toBe('inSync');
  expect(JSON.stringify(b.events.slice(told))).not.toMatch(/Marker|lived|FOSAM/);

  expect(await b.request('unlock', { passphrase: 'wrong' })).toMatchObject({ code: 'wrongPassphrase' });
  await b.call('unlock', { passphrase });
  const { epoch, oldestEpoch } = await b.call('status');
  expect(oldestEpoch).toBe(epoch - 1);
  await passUntil(() => b.texts().length > 0);
  expect(b.texts()).toEqual(['long-lived']);
});

test('it locks when its window is idle or the machine has slept, and only with a passphrase', async () => {
  const node = await startLocal({ name: 'A' });
  expect(await node.request('lock')).toMatchObject({ code: 'noPassphrase' });
  await node.call('setPassphrase', { passphrase });
  await node.call('configure', { lockAfterMinutes: 1 });
  await pass(70_000);
  for (let i = 0; i < 2; i++) {
    await node.call('activity');
    await pass(50_000);
  }
  expect((await node.call('profile')).phase).toBe('open');
  await inPhase(node, 'locked');

  await node.call('unlock', { passphrase });
  await node.call('activity');
  vi.setSystemTime(Date.now() + HOUR);
  await node.call('activity');
  await passUntil(async () => (await node.call('profile')).phase === 'locked', 0);
});

test('on waking it erases at once', async () => {
  const node = await startLocal({ name: 'A' });
  await pass(35_000);
  await erasedUpTo(node, Date.now() - 1000);
  // The second waking comes while the erasure of the first is still being written.
  sleep(node, HOUR);
  sleep(node, 4 * HOUR);
  await erasedUpTo(node, Date.now());
  expect(await node.call('profile')).toMatchObject({ dateInDoubt: null });
});

test.each(['the user', 'a neighbour'])(
  'after a leap of days it erases 48 hours, and the rest when %s confirms',
  async (who) => {
    const first = await startLocal({ name: 'A' });
    const before = Date.now();
    await first.stop();
    vi.setSystemTime(before + 120 * HOUR);
    await (await startLocal({ profile: first.profile })).stop();

    const node = await startLocal({ profile: first.profile });
    await pass(35_000);
    await erasedUpTo(node, before + 48 * HOUR);
    expect(await node.call('profile')).toMatchObject({ dateInDoubt: { lastSeen: before } });
    expect((await node.call('status')).oldestEpoch).toBe(oldestEpochAt(before + 48 * HOUR));
    if (who === 'the user') await node.call('confirmDate');
    else await node.call('connect', { address: (await startRelay()).listen });
    await passUntil(async () => (await node.call('profile')).dateInDoubt === null);
    await erasedUpTo(node, before + 120 * HOUR);
  },
);

test('a key lost to a wrong clock is replaced, and a contact picks the new one up from the next message', async () => {
  const [a, first] = await linked();
  await send(a, first, 'hello');
  await passUntil(() => first.texts().length > 0);
  await first.stop();
  await (await startLocal({ profile: first.profile, clockSkewMs: 3 * HOUR })).stop();

  const b = await startLocal({ profile: first.profile, listen: first.listen });
  expect((await b.call('status')).keysAhead).toBe(true);
  const { card } = await b.call('replaceKey');
  expect(cardFromText(card)).toMatchObject({ serial: 2, fingerprint: b.fingerprint });
  expect((await b.call('status')).keysAhead).toBe(false);
  await send(b, a, 'new key');
  await passUntil(() => a.texts().length > 0);
  await send(a, b, 'readable again');
  await passUntil(() => b.texts().length > 0);
  expect(b.texts()).toEqual(['readable again']);
});

test('no file of a protected profile holds a text, a name, a fingerprint or a card', async () => {
  const [a, b] = await linked({ passphrase });
  await send(a, b, 'marker text');
  await passUntil(() => b.texts().length > 0);
  await send(b, a, 'marker reply');
  await b.call('configure', { theme: 'dark' });
  const { bytes } = cardFromText(a.card);
  const files = snapshot(b.profile);
  const everything = Buffer.concat([...Object.values(files), Buffer.from(Object.keys(files).join())]);
  const markers = [
    'marker',
    'Marker',
    a.fingerprint,
    b.fingerprint,
    passphrase,
    Buffer.from(bytes).toString('base64').slice(8, 30),
  ];
  const forms = [
    ...markers.flatMap((text) => [Buffer.from(text), Buffer.from(text, 'utf16le')]),
    bytes.subarray(5, 37),
  ];
  expect(forms.filter((form) => everything.includes(form))).toEqual([]);
});

test.each(['open', 'locked', 'from outside'])(
  'after a wipe (%s) nothing is left, and nothing old returns from the mesh',
  async (how) => {
    const [a, b] = await linked({ passphrase });
    await b.call('configure', { theme: 'dark' });
    await send(a, b, 'old', 3600);
    await passUntil(() => b.texts().length > 0);
    if (how === 'locked') await b.call('lock');
    expect(await b.request('wipe')).toMatchObject({ code: 'badRequest' });
    await (how === 'from outside' ? wipeProfile(b.profile) : b.call('wipe', { confirm: true }));
    await passUntil(() => b.events.some(({ event }) => event === 'wiped'));
    await pass(40_000);
    expect([
      existsSync(b.profile),
      (await b.call('settings')).theme,
      b.workers.every(({ dead }) => dead),
    ]).toEqual([false, 'system', true]);

    await b.call('configure', { slots: false });
    const reborn = await b.call('setName', { name: 'New' });
    await b.call('listen', { address: b.listen });
    await a.call('addContact', { card: reborn.card });
    await send(a, reborn, 'new');
    await passUntil(() => b.texts().length > 1);
    expect([b.texts(), (await b.call('status')).packetsHeld]).toEqual([['old', 'new'], 2]);
  },
);

test('losing the lock file is no wipe, and a wipe spares files that are not ours', async () => {
  const node = await startLocal({ name: 'A' });
  for (const name of readdirSync(node.profile))
    if (name.startsWith('lock.')) rmSync(join(node.profile, name));
  writeFileSync(join(node.profile, 'thesis.txt'), 'mine');
  await pass(5000);
  expect((await node.call('profile')).phase).toBe('open');
  await node.call('wipe', { confirm: true });
  expect(readdirSync(node.profile)).toEqual(['thesis.txt']);
});

test('a letter with a forged sender is counted and never shown', async () => {
  const [a, b] = await linked();
  await b.call('addContact', { card: a.card });
  const forger = await person('Forger');
  // The forger signs off with A's card, and has only their own secret.
  forger.engine.setKeys({
    card: cardFromText(a.card),
    exchangeSecret: forger.secrets.exchange,
    ratchet: forger.ratchet,
  });
  const body = encodeBody({
    kind: 'text',
    text: 'forged',
    id: '0'.repeat(16),
    stamp: 1,
    knownSerial: 1,
    acknowledged: [],
  });
  const neighbour = await rawNeighbour(b.listen);
  for (const byline of ['fingerprint', 'card']) {
    neighbour.say({
      type: 'packet',
      packet: forger.engine.seal({ to: cardFromText(b.card), epoch: epochAt(Date.now()), byline, body }),
    });
  }
  await passUntil(async () => b.texts().length > 0 || (await b.call('status')).drops.refusedLetter === 2);
  expect(b.texts()).toEqual([]);
});

test('a worker that dies is replaced and its work is done again', async () => {
  const [a, b] = await linked();
  await pass(35_000);
  const [worker] = b.workers;
  const post = worker.postMessage;
  worker.postMessage = (job, transfer) =>
    job.method === 'open' ? setImmediate(worker.terminate) : post(job, transfer);
  await send(a, b, 'survives');
  await passUntil(() => b.texts().length > 0);
  expect([b.texts(), b.workers.map(({ dead }) => dead)]).toEqual([['survives'], [true, false]]);
});

test.each([
  ['{"theme": ', 'not valid JSON'],
  ['{"theme": "plaid"}', '"theme" in'],
  ['{"version": 2}', 'newer FoSAM'],
])('the settings %s are refused by name and left alone', async (text, cause) => {
  const first = await startLocal();
  await first.stop();
  writeFileSync(join(first.profile, 'settings.json'), text);
  await expect(startLocal({ profile: first.profile })).rejects.toThrow(cause);
  expect(snapshot(first.profile)).toEqual({ 'settings.json': Buffer.from(text) });
});
