import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, rmSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, expect, test } from 'vitest';
import { startOf } from '../../src/core/clock/epoch.ts';
import { decodeSecretState } from '../../src/core/crypto/secret-state.ts';
import { cardToText } from '../../src/core/formats/card-text.ts';
import { Vault } from '../../src/main/vault/vault.ts';
import { LATE_EPOCH } from '../support/people.ts';
import { CLI, cleanUp, fosam, scratchFolder } from '../support/process.ts';
import { seededUniform } from '../support/seeded.ts';

afterAll(cleanUp);

/** Sends without pause, and is killed at the given change to its profile: so in the middle of some write. */
async function runUntilKilled(args, profile, to, changes, promised) {
  const child = spawn(process.execPath, [CLI, 'run', '--json', '--no-ble', ...args]);
  const write = (request) => child.stdin.write(`${JSON.stringify(request)}\n`);
  const send = () => write({ id: 'send', command: 'send', to, text: 'x'.repeat(3000), lifetime: 60 });
  let left = changes;
  const watcher = watch(profile, () => --left <= 0 && child.kill('SIGKILL'));
  child.stdin.on('error', () => {});
  createInterface({ input: child.stdout }).on('line', (line) => {
    const { id, value, event } = line.endsWith('}') ? JSON.parse(line) : {};
    if (event === 'ready') write({ id: 'status', command: 'status' });
    if (id === 'status') promised.oldest = value.oldestEpoch;
    if (id === 'send') promised.ids.push(value.id);
    if (id) send();
  });
  const [, signal] = await once(child, 'close');
  watcher.close();
  expect(signal).toBe('SIGKILL');
}

test('200 kills: the same identity, every stored message, and no erased epoch back', {
  timeout: 1_500_000,
}, async () => {
  const folder = scratchFolder();
  const [profile, copy, cardFile] = ['profile', 'copy', 'card.txt'].map((name) => join(folder, name));
  const at = (epoch, where = profile) => [
    '--profile',
    where,
    '--clock-skew',
    `${(startOf(epoch) - Date.now()) / 1000}`,
  ];
  const card = (await fosam(['card', ...at(LATE_EPOCH)])).stdout.trim();
  writeFileSync(cardFile, (await fosam(['card', ...at(LATE_EPOCH, join(folder, 'other'))])).stdout);
  const to = (await fosam(['contacts', 'add', cardFile, ...at(LATE_EPOCH)])).stdout.trim();

  const uniform = seededUniform('kills');
  const promised = { oldest: 0, ids: [] };
  const rollovers = { cutShort: 0, finished: 0 };
  for (let kill = 1; kill <= 200; kill++) {
    const before = promised.oldest;
    // Each run starts with a rollover, whose writes are the first few changes.
    const changes = 1 + Math.floor(uniform() * (kill % 2 ? 8 : 30));
    await runUntilKilled(at(LATE_EPOCH + 25 + 2 * kill), profile, to, changes, promised);

    // A copy is examined, so that the next run meets the profile as the kill left it.
    rmSync(copy, { recursive: true, force: true });
    cpSync(profile, copy, { recursive: true });
    const { secrets, stored } = await Vault.open(copy, {});
    const identity = decodeSecretState(secrets);
    expect(cardToText(identity.card)).toBe(card);
    expect(identity.ratchet.oldest).toBeGreaterThanOrEqual(promised.oldest);
    expect(promised.ids.filter((id) => !stored.has(`message/${to}/${id}`))).toEqual([]);
    rollovers[identity.ratchet.oldest > before ? 'finished' : 'cutShort']++;
    promised.oldest = identity.ratchet.oldest;
  }
  expect(promised.ids.length).toBeGreaterThan(50);
  expect(Math.min(rollovers.cutShort, rollovers.finished)).toBeGreaterThan(10);
  expect((await fosam(['card', ...at(LATE_EPOCH + 500)])).stdout.trim()).toBe(card);
});
