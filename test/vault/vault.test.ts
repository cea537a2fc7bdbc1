import { readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { Vault } from '../../src/main/vault/vault.ts';
import { snapshot } from '../support/files.ts';
import { cleanUp, scratchFolder } from '../support/process.ts';
import { quick } from '../support/seeded.ts';
import { contents, FILLED, filled } from './support.ts';

afterAll(cleanUp);

function edit(path, change) {
  const bytes = readFileSync(path);
  change(bytes);
  writeFileSync(path, bytes);
}

test('it behaves as a map across commits, compactions and reopenings', async () => {
  const step = fc.record({
    key: fc.constantFrom(...'abcd'),
    size: fc.constantFrom(null, 1, 120_000),
    next: fc.nat(2),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 15, maxLength: 30 }), async (steps) => {
      const folder = scratchFolder();
      const model = new Map();
      let { vault } = await Vault.open(folder, {});
      for (const [i, { key, size, next }] of steps.entries()) {
        for (const store of [vault, { put: model.set.bind(model), delete: model.delete.bind(model) }]) {
          if (size === null) store.delete(key);
          else store.put(key, `${i}`.padEnd(size));
        }
        if (next > 0) await vault.commit();
        if (next < 2) continue;
        const opened = await Vault.open(folder, {});
        expect(opened.stored).toEqual(model);
        vault = opened.vault;
      }
      expect(Object.values(snapshot(folder)).reduce((sum, { length }) => sum + length, 0)).toBeLessThan(
        1_800_000,
      );
    }),
    quick(8),
  );
});

test('a record costs the same bytes after ten thousand others, in files that only their owner can read', async () => {
  const { folder, vault } = await filled();
  const cost = async (key) => {
    const before = snapshot(folder);
    vault.put(key, 'hello');
    await vault.commit();
    const after = snapshot(folder);
    expect(after['journal.0'].subarray(0, before['journal.0'].length).equals(before['journal.0'])).toBe(true);
    return after['journal.0'].length - before['journal.0'].length;
  };
  const early = await cost('early');
  for (let i = 0; i < 10_000; i++) vault.put(`message ${i}`, 'x'.repeat(100));
  await vault.commit();
  expect(await cost('later')).toBe(early);
  expect(new Set(readdirSync(folder).map((name) => statSync(join(folder, name)).mode & 0o777))).toEqual(
    new Set([0o600]),
  );
});

test('a deleted record is unreadable even with the keys and the journal as it was, less 32 bytes', async () => {
  const { folder, vault } = await filled();
  const before = snapshot(folder);
  vault.delete('first');
  await vault.commit();
  expect(await contents(folder)).toEqual({ ...FILLED, first: undefined });
  const journal = snapshot(folder)['journal.0'];
  expect(journal.subarray(0, before['journal.0'].length)).toEqual(
    Buffer.from(before['journal.0']).fill(0, 18, 50),
  );
  // Roll the key file back, so that the record counts as live again.
  writeFileSync(join(folder, 'vault.key'), before['vault.key']);
  await expect(contents(folder)).rejects.toThrow('a record of its journal is unreadable');
});

test('a passphrase can be set, changed and removed, and the old key file then opens nothing', async () => {
  const { folder, vault } = await filled();
  const unprotected = snapshot(folder)['vault.key'];
  await vault.reprotect(undefined, { passphrase: 'café' });
  await expect(contents(folder)).rejects.toThrow('needs its passphrase');
  expect(await contents(folder, { passphrase: 'cafe\u0301' })).toEqual(FILLED);

  const current = snapshot(folder)['vault.key'];
  writeFileSync(join(folder, 'vault.key'), unprotected);
  await expect(contents(folder)).rejects.toThrow(/missing|damaged/);
  writeFileSync(join(folder, 'vault.key'), current);

  for (const wrong of [undefined, 'wrong'])
    await expect(vault.reprotect(wrong, {})).rejects.toThrow('passphrase is wrong');
  await vault.reprotect('café', { passphrase: 'second' });
  await expect(contents(folder, { passphrase: 'café' })).rejects.toThrow('passphrase is wrong');
  await vault.reprotect('second', {});
  expect([vault.protection, await contents(folder)]).toEqual(['none', FILLED]);
});

test('a keychain protects it, and its absence or refusal is named', async () => {
  const kept = [];
  const keychain = {
    encrypt: async (secret) => Uint8Array.of(kept.push(secret)),
    decrypt: async ([n]) => kept[n - 1],
  };
  const { folder } = await filled({ keychain });
  expect(await contents(folder, { keychain })).toEqual(FILLED);
  expect(snapshot(folder)['vault.key'].includes(kept[0])).toBe(false);
  await expect(contents(folder)).rejects.toThrow('keychain, which is not available');
  await expect(contents(folder, { keychain: { decrypt: () => Promise.reject() } })).rejects.toThrow(
    'keychain refused',
  );
});

test.each([
  ['a truncated key file', 'truncated', (at) => truncateSync(at('vault.key'), 4096)],
  ['an empty key file', 'truncated', (at) => truncateSync(at('vault.key'), 0)],
  ['a missing key file', 'vault.key is missing', (at) => rmSync(at('vault.key'))],
  ['a truncated journal', 'journal.0 is truncated', (at) => truncateSync(at('journal.0'), 100)],
  ['a missing journal', 'is missing', (at) => rmSync(at('journal.0'))],
  ['truncated keys', 'secrets.1 is truncated', (at) => truncateSync(at('secrets.1'), 10)],
  ['an altered header', 'journal was altered', (at) => edit(at('journal.0'), (bytes) => bytes[9]++)],
  ['an altered record', 'unreadable', (at) => edit(at('journal.0'), (bytes) => bytes[70]++)],
  [
    'a newer version',
    'version 3 and needs a newer FoSAM',
    (at) => edit(at('vault.key'), (bytes) => bytes[9]++),
  ],
])('%s is named, and nothing is overwritten', async (_name, cause, damage) => {
  const { folder } = await filled();
  damage((name) => join(folder, name));
  const before = snapshot(folder);
  await expect(contents(folder)).rejects.toThrow(cause);
  expect(snapshot(folder)).toEqual(before);
});

test('a wrong passphrase overwrites nothing', async () => {
  const { folder } = await filled({ passphrase: 'right' });
  const before = snapshot(folder);
  await expect(contents(folder, { passphrase: 'wrong' })).rejects.toThrow('The passphrase is wrong.');
  expect(snapshot(folder)).toEqual(before);
});

test.each([100, 4196])('either copy of the root is enough, and mends the other (byte %i)', async (at) => {
  const { folder } = await filled();
  edit(join(folder, 'vault.key'), (bytes) => bytes[at]++);
  expect(await contents(folder)).toEqual(FILLED);
  const bytes = snapshot(folder)['vault.key'];
  expect(bytes.subarray(0, 4096)).toEqual(bytes.subarray(4096));
});
