import {
  cpSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src/core/api/settings.ts';
import { destroyRoot, wipeProfile } from '../../src/main/vault/wipe.ts';
import { disk } from '../support/disk.ts';
import { snapshot } from '../support/files.ts';
import { cleanUp, scratchFolder } from '../support/process.ts';
import { contents, filled } from './support.ts';

vi.mock('node:fs', async (original) => (await import('../support/disk.ts')).watchedFs(await original()));
vi.mock('node:fs/promises', async (original) =>
  (await import('../support/disk.ts')).watchedPromises(await original()),
);

afterEach(disk.reset);
afterAll(cleanUp);

const isZero = (bytes) => bytes.length > 0 && bytes.every((byte) => byte === 0);

function folderWith(files, folder = scratchFolder()) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

function firstVersionProfile() {
  const folder = scratchFolder();
  cpSync(join(import.meta.dirname, '../fixtures/v1/profile'), folder, { recursive: true });
  return folder;
}

/** Second names for the files, through which their blocks can be read once they are removed. */
function remainsOf(folder) {
  const remains = scratchFolder();
  for (const name of readdirSync(folder)) linkSync(join(folder, name), join(remains, name));
  return remains;
}

test('every file is overwritten and flushed before it is removed, and the root before all else', async () => {
  const folder = firstVersionProfile();
  const remains = remainsOf(folder);
  disk.reset();
  expect([await wipeProfile(folder), existsSync(folder)]).toEqual([true, false]);

  expect(Object.entries(snapshot(remains)).filter(([, bytes]) => !isZero(bytes))).toEqual([]);
  expect(disk.log.slice(0, 3).join(' ')).toBe('write,vault.key flush,vault.key rename,vault.key');
  for (const name of ['secrets.0', 'secrets.1', 'journal.0', 'settings.json']) {
    const operations = disk.log.filter(([, file]) => file === name).map(([operation]) => operation);
    expect(operations).toEqual(['write', 'flush', 'remove']);
  }
});

test.each(['journal.0', 'secrets.0', 'vault.key'])(
  'the root is destroyed at once while a write to %s is stuck, and that write does not bring it back',
  async (stuck) => {
    const { folder, vault } = await filled();
    const remains = remainsOf(folder);
    const gate = disk.hold((_operation, name) => name === stuck);
    vault.put('third', 3);
    const written = (stuck === 'journal.0' ? vault.commit() : vault.saveSecrets(Uint8Array.of(4))).then(
      () => 'written',
      () => 'failed',
    );
    await gate.reached;

    destroyRoot(folder);
    expect(isZero(snapshot(remains)['vault.key'])).toBe(true);
    gate.release();
    expect(await written).toBe('failed');
    expect(isZero(snapshot(remains)['vault.key'])).toBe(true);
    await expect(contents(folder)).rejects.toThrow('"fosam wipe --yes" clears what is left');
    expect([await wipeProfile(folder), existsSync(folder)]).toEqual([true, false]);
  },
);

test('files that Chromium holds open, as on Windows, stop nothing and are named', async () => {
  const folder = folderWith({ 'browser/lockfile': '' }, firstVersionProfile());
  disk.before = (operation, name) => {
    if (operation === 'remove' && name === 'browser') throw Object.assign(new Error(), { code: 'EPERM' });
  };
  const warn = vi.fn();
  expect([await wipeProfile(folder, warn), readdirSync(folder)]).toEqual([true, ['browser']]);
  expect(warn.mock.calls).toMatchObject([
    [{ code: 'wipeLeftovers', message: expect.stringContaining('keys are destroyed, but browser') }],
  ]);
});

test.each([
  ['an editor', { 'settings.json': '{"editor.fontSize": 14, "theme": "dark"}', 'browser/index.js': 'x' }],
  ['a program with a version', { 'settings.json': '{"version": 1, "name": "x"}', 'settings.json.bak': '{}' }],
  ['a program with one setting', { 'settings.json': '{"theme": "dark"}', 'browser/Local State': '{}' }],
  ['text that is no JSON', { 'settings.json': 'mine', 'lock.1.2': 'not a claim' }],
  ['another vault', { 'vault.key': '-----BEGIN PRIVATE KEY-----', 'settings.json': '{}' }],
  ['a rotated log', { 'journal.0': 'Monday: nothing happened at all', 'journal.1': 'Sunday: nor then' }],
])('a folder that was never a profile is left as it is: %s', async (_name, files) => {
  const folder = folderWith(files);
  expect(await wipeProfile(folder)).toBe(false);
  for (const [name, text] of Object.entries(files))
    expect(readFileSync(join(folder, name), 'utf8')).toBe(text);
});

test.each([
  ['no key file', (at) => rmSync(at('vault.key'))],
  ['an empty key file', (at) => truncateSync(at('vault.key'), 0)],
  ['a newer key file', (at) => writeFileSync(at('vault.key'), 'FoSAMvlt\0\x63')],
  ['every file emptied', (at) => readdirSync(at('')).map((name) => truncateSync(at(name), 0))],
  ['half its settings', (at) => truncateSync(at('settings.json'), 30)],
  ['only its journal', (at) => readdirSync(at('')).map((name) => name === 'journal.0' || rmSync(at(name)))],
])('a profile with %s is wiped', async (_name, damage) => {
  const folder = firstVersionProfile();
  damage((name) => join(folder, name));
  folderWith({ 'browser/Local State': '{}' }, folder);
  expect([await wipeProfile(folder), existsSync(folder)]).toEqual([true, false]);
});

test.each([
  { relayMode: true },
  { peers: ['192.0.2.1:7470'] },
  DEFAULT_SETTINGS,
  ...Object.entries(DEFAULT_SETTINGS).map(([key, value]) => ({ [key]: value })),
])("a relay's profile, which is only settings, is wiped (%#)", async (settings) => {
  const folder = folderWith({ 'settings.json': JSON.stringify({ ...settings, version: 1 }, null, '\t') });
  expect([await wipeProfile(folder), existsSync(folder)]).toEqual([true, false]);
});

test('in a shared folder the profile goes, and what is not ours stays, also behind a link', async () => {
  const theirs = { 'settings.json': '{"editor.fontSize": 14}', 'browser/index.js': 'x', 'notes.txt': 'mine' };
  const folder = folderWith(theirs, firstVersionProfile());
  symlinkSync(join(folder, 'notes.txt'), join(folder, 'journal.1'));
  expect(await wipeProfile(folder)).toBe(true);
  expect(readdirSync(folder).sort()).toEqual(['browser', 'notes.txt', 'settings.json']);
  for (const [name, text] of Object.entries(theirs))
    expect(readFileSync(join(folder, name), 'utf8')).toBe(text);
});
