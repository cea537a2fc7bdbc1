/** In which order the vault writes, and what waits for what. */
import { cpSync, existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { STRETCH_BYTES } from '../../src/main/vault/compaction.ts';
import { disk } from '../support/disk.ts';
import { cleanUp, scratchFolder } from '../support/process.ts';
import { seededUniform } from '../support/seeded.ts';
import { contents, FILLED, filled } from './support.ts';

vi.mock('node:fs', async (original) => (await import('../support/disk.ts')).watchedFs(await original()));
vi.mock('node:fs/promises', async (original) =>
  (await import('../support/disk.ts')).watchedPromises(await original()),
);

afterEach(disk.reset);
afterAll(cleanUp);

const isJournal = (_operation, name) => name.startsWith('journal');
const flushed = (name) => [
  ['write', name],
  ['flush', name],
];
const BOTH_ROOTS = [...flushed('vault.key'), ...flushed('vault.key')];
const count = (...entry) => disk.log.filter((each) => String(each) === String(entry)).length;

function copyOf(folder) {
  const copy = scratchFolder();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

/** About 4 MB of history, and so much waste that a compaction has begun. */
async function compacting() {
  const { folder, vault } = await filled();
  const model = { ...FILLED };
  for (let i = 0; i < 400; i++) {
    model[`message ${i}`] = `${i}`.padEnd(10_000);
    vault.put(`message ${i}`, model[`message ${i}`]);
  }
  vault.put('waste', ' '.repeat(5_000_000));
  await vault.commit();
  vault.delete('waste');
  await vault.commit();
  return { folder, vault, model };
}

test('each write is on the disk before the next that depends on it, and before the answer', async () => {
  const { vault } = await filled();
  disk.reset();
  await vault.saveSecrets(Uint8Array.of(4));
  expect(disk.log).toEqual([...flushed('secrets.0'), ...BOTH_ROOTS]);

  disk.reset();
  vault.delete('first');
  await vault.commit();
  expect(disk.log).toEqual([...flushed('journal.0'), ...BOTH_ROOTS, ...flushed('journal.0')]);
});

test('the secrets are replaced while the journal is stuck', async () => {
  const { folder, vault } = await filled();
  const journal = disk.hold(isJournal);
  vault.put('third', 3);
  const committed = vault.commit();
  await journal.reached;
  await vault.saveSecrets(Uint8Array.of(4));
  expect(await contents(copyOf(folder))).toEqual({ ...FILLED, secrets: [4] });
  journal.release();
  await committed;
  expect(await contents(folder)).toEqual({ ...FILLED, secrets: [4], third: 3 });
});

test('a thousand commits behind a slow one are written as one, and closing waits for no more', async () => {
  const { folder, vault } = await filled();
  disk.reset();
  const journal = disk.hold(isJournal);
  const commits = [];
  for (let i = 0; i <= 1000; i++) {
    vault.put(`message ${i}`, i);
    commits.push(vault.commit());
    await journal.reached;
  }
  const closed = vault.close();
  await expect(vault.commit()).rejects.toThrow('locked');
  journal.release();
  await Promise.all([closed, ...commits]);
  expect(count('flush', 'journal.0')).toBe(2);
  expect(Object.keys(await contents(folder))).toHaveLength(1001 + Object.keys(FILLED).length);
});

test('no commit, and no closing, waits for a long history to be compacted', async () => {
  const { folder, vault, model } = await compacting();
  await vault.close();
  expect(statSync(join(folder, 'journal.1')).size).toBeLessThan(2 * STRETCH_BYTES);
  expect(await contents(folder)).toEqual(model);
});

test('closing cuts short a change of passphrase, which then has not happened', async () => {
  const { folder, vault, model } = await compacting();
  const journal = disk.hold(isJournal);
  const changed = vault.reprotect(undefined, { passphrase: 'new' }).catch((error) => error.code);
  await journal.reached;
  const closed = vault.close();
  journal.release();
  await closed;
  expect([await changed, await contents(folder)]).toEqual(['locked', model]);
});

test('a compaction keeps up with what is changed, deleted and erased while it runs', async () => {
  const { folder, vault, model } = await compacting();
  const uniform = seededUniform('compaction');
  let commits = 0;
  for (; existsSync(join(folder, 'journal.0')) && commits < 20; commits++) {
    for (let change = 0; change < 20; change++) {
      const name = `message ${Math.floor(uniform() * 450)}`;
      if (uniform() < 0.5) {
        vault.delete(name);
        delete model[name];
      } else {
        model[name] = commits;
        vault.put(name, commits);
      }
    }
    model.secrets = [commits];
    await Promise.all([vault.commit(), vault.saveSecrets(Uint8Array.of(commits))]);
  }
  expect(commits).toBeGreaterThan(3);
  expect(existsSync(join(folder, 'journal.0'))).toBe(false);
  disk.reset();
  expect(await contents(folder)).toEqual(model);
  // Opening erases whatever was replaced and is still readable.
  expect(count('write', 'journal.1')).toBe(0);
});
