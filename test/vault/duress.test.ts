import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { Duress } from '../../src/main/vault/protection.ts';
import { Vault } from '../../src/main/vault/vault.ts';
import { wipeProfile } from '../../src/main/vault/wipe.ts';
import { snapshot } from '../support/files.ts';
import { cleanUp, scratchFolder } from '../support/process.ts';
import { contents, FILLED, filled } from './support.ts';

/** What was asked of scrypt. Except for the fixtures, it is answered at a small cost. */
const stretching = vi.hoisted(() => ({ costs: [], inFull: false }));

vi.mock('node:crypto', async (original) => {
  const crypto = await original();
  function scrypt(passphrase, salt, length, cost, done) {
    stretching.costs.push(cost.N);
    crypto.scrypt(passphrase, salt, length, stretching.inFull ? cost : { N: 16 }, done);
  }
  return { ...crypto, scrypt };
});

afterAll(cleanUp);

const outcome = (attempt) =>
  attempt.then(
    () => 'right',
    (error) => (error instanceof Duress ? 'duress' : error.code),
  );

/** At the screen lock and at the full one, which must agree and stretch once each. */
async function entered({ folder, vault }, passphrase) {
  const before = snapshot(folder);
  stretching.costs = [];
  const atScreen = await outcome(vault.verify(passphrase));
  expect(await outcome(Vault.open(folder, { passphrase }))).toBe(atScreen);
  expect([stretching.costs, snapshot(folder)]).toEqual([[2 ** 17, 2 ** 17], before]);
  return atScreen;
}

const keyFile = (folder) => readFileSync(join(folder, 'vault.key'));
const slotOf = (folder) => JSON.parse(/\{"generation.*?\}(?=\0)/.exec(keyFile(folder).toString('latin1'))[0]);

/** All that can be seen of a key file, but for random bytes and the count of writes. */
const outlineOf = (folder) => [
  keyFile(folder).subarray(0, 10),
  JSON.stringify(slotOf(folder), (key, value) =>
    key === 'generation' ? 0 : typeof value === 'string' ? value.length : value,
  ),
];

function copyOfFixture(path) {
  const folder = scratchFolder();
  cpSync(join(import.meta.dirname, '../fixtures', path), folder, { recursive: true });
  return folder;
}

test('both locks tell the right passphrase, a wrong one and the duress one, while it is set', async () => {
  const profile = await filled({ passphrase: 'real' });
  const attempts = async () => [
    await entered(profile, 'real'),
    await entered(profile, 'wrong'),
    await entered(profile, 'cafe\u0301'),
  ];
  expect(await attempts()).toEqual(['right', 'wrongPassphrase', 'wrongPassphrase']);
  await profile.vault.setDuress('real', 'café');
  await profile.vault.saveSecrets(Uint8Array.of(1, 2, 3));
  expect(await attempts()).toEqual(['right', 'wrongPassphrase', 'duress']);

  await profile.vault.close();
  expect(await outcome(profile.vault.verify('real'))).toBe('locked');
  profile.vault = (await Vault.open(profile.folder, { passphrase: 'real' })).vault;
  await profile.vault.saveSecrets(Uint8Array.of(1, 2, 3));
  expect(await entered(profile, 'café')).toBe('duress');
  await profile.vault.setDuress('real', null);
  expect(await attempts()).toEqual(['right', 'wrongPassphrase', 'wrongPassphrase']);
  expect(await contents(profile.folder, { passphrase: 'real' })).toEqual(FILLED);
});

test('it takes the real passphrase to set, must differ from it, and acts only at a lock', async () => {
  const profile = await filled({ passphrase: 'real' });
  const { vault } = profile;
  await vault.setDuress('real', 'duress');
  for (const current of ['', 'wrong', 'duress']) {
    expect(await outcome(vault.setDuress(current, null))).toBe('wrongPassphrase');
    expect(await outcome(vault.reprotect(current, {}))).toBe('wrongPassphrase');
  }
  expect(await outcome(vault.setDuress('real', 'real'))).toBe('samePassphrase');
  expect(await outcome(vault.reprotect('real', { passphrase: 'duress' }))).toBe('samePassphrase');
  expect([await entered(profile, 'real'), await entered(profile, 'duress')]).toEqual(['right', 'duress']);
  expect(await outcome((await filled()).vault.setDuress('', 'duress'))).toBe('noPassphrase');
});

test('it outlives a change of the passphrase, and goes with its removal', async () => {
  const profile = await filled({ passphrase: 'real' });
  await profile.vault.setDuress('real', 'duress');
  await profile.vault.reprotect('real', { passphrase: 'next' });
  expect([await entered(profile, 'next'), await entered(profile, 'duress')]).toEqual(['right', 'duress']);
  await profile.vault.reprotect('next', {});
  await profile.vault.reprotect(undefined, { passphrase: 'real' });
  expect(await entered(profile, 'duress')).toBe('wrongPassphrase');
});

test('it reads as a wrong passphrase, and makes the next vault without being stretched again', async () => {
  const { folder, vault } = await filled({ passphrase: 'real' });
  await vault.setDuress('real', 'duress');
  await vault.close();
  const [duress, wrong] = await Promise.all(
    ['duress', 'wrong'].map((passphrase) => Vault.open(folder, { passphrase }).catch((error) => error)),
  );
  expect([String(duress), { ...duress }]).toEqual([String(wrong), { ...wrong }]);

  await wipeProfile(folder);
  stretching.costs = [];
  const next = scratchFolder();
  const opened = await Vault.open(next, duress.credentials);
  expect([opened.secrets, opened.stored.size, stretching.costs]).toEqual([null, 0, []]);
  const profile = { folder: next, vault: opened.vault };
  expect([await entered(profile, 'duress'), await entered(profile, 'real')]).toEqual([
    'right',
    'wrongPassphrase',
  ]);
});

test('the files look alike with one and without, and setting it looks like any other write', async () => {
  const [plain, guarded] = [await filled({ passphrase: 'real' }), await filled({ passphrase: 'real' })];
  const changes = async ({ folder }, work) => {
    const before = slotOf(folder);
    await work();
    return Object.entries(slotOf(folder)).map(([key, value]) => String(value) !== String(before[key]));
  };
  expect(await changes(guarded, () => guarded.vault.setDuress('real', 'duress'))).toEqual(
    await changes(plain, () => plain.vault.saveSecrets(Uint8Array.of(1))),
  );
  const sizes = ({ folder }) => Object.entries(snapshot(folder)).map(([name, { length }]) => [name, length]);
  expect([outlineOf(guarded.folder), sizes(guarded)]).toEqual([outlineOf(plain.folder), sizes(plain)]);
});

test('version 1 takes the same look when first opened, even if that is cut short; version 2 opens', async () => {
  const fresh = outlineOf((await filled({ passphrase: 'real' })).folder);
  stretching.inFull = true;
  const folder = copyOfFixture('v1/profile');
  const old = keyFile(folder);
  const whole = await contents(folder, { passphrase: 'fixture' });
  expect(outlineOf(folder)).toEqual(fresh);

  // The second copy is the first to be written.
  writeFileSync(
    join(folder, 'vault.key'),
    Buffer.concat([old.subarray(0, 4096), keyFile(folder).subarray(4096)]),
  );
  expect(await contents(folder, { passphrase: 'fixture' })).toEqual(whole);
  expect(outlineOf(folder)).toEqual(fresh);

  // That profile's key file in version 2, with a duress passphrase.
  cpSync(join(import.meta.dirname, '../fixtures/v2/vault.key'), join(folder, 'vault.key'));
  expect(await outcome(Vault.open(folder, { passphrase: 'duress' }))).toBe('duress');
  expect(await contents(folder, { passphrase: 'fixture' })).toEqual(whole);
});
