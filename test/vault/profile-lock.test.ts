import { cpSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { lockProfile } from '../../src/main/vault/profile-lock.ts';
import { cleanUp, scratchFolder, startNode } from '../support/process.ts';

const system = vi.hoisted(() => ({ hasLocks: true }));

vi.mock('../../src/main/vault/file-lock.ts', async (original) => {
  const { tryLock } = await original();
  return { tryLock: (...args) => (system.hasLocks ? tryLock(...args) : 'unsupported') };
});

const { platform } = process;
/** The locks stay this machine's. What changes is that there is no /proc to ask. */
const pretend = (value) => Object.defineProperty(process, 'platform', { value });

afterEach(() => {
  pretend(platform);
  system.hasLocks = true;
});
afterAll(cleanUp);

const claims = (folder) => readdirSync(folder).filter((name) => name.startsWith('lock.'));

function copyOf(folder) {
  const copy = scratchFolder();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

test('a running profile is in use on every system, and neither its copy nor its remains are', async () => {
  const node = await startNode(['run']);
  for (const each of [platform, 'darwin', 'win32']) {
    pretend(each);
    expect(() => lockProfile(node.profile)).toThrow(`in use by another FoSAM (process ${node.child.pid})`);
    lockProfile(copyOf(node.profile)).release();
  }
  pretend(platform);
  await node.stop('SIGKILL');

  // After a restart, some other program has that process id.
  pretend('win32');
  renameSync(join(node.profile, claims(node.profile)[0]), join(node.profile, `lock.${process.ppid}.0`));
  lockProfile(node.profile).release();
  expect(claims(node.profile)).toEqual([]);
});

test.each([true, false])('one process cannot open a profile twice (system locks: %s)', (hasLocks) => {
  system.hasLocks = hasLocks || platform !== 'linux';
  const folder = scratchFolder();
  const lock = lockProfile(folder);
  expect(() => lockProfile(folder)).toThrow('in use');
  lockProfile(copyOf(folder)).release();
  expect([lock.wiped(), claims(folder).length]).toEqual([false, 1]);
  lock.release();
  lockProfile(folder).release();
});

test('the empty claim of an earlier FoSAM counts while its process lives', () => {
  pretend('darwin');
  const folder = scratchFolder();
  writeFileSync(join(folder, `lock.${process.ppid}.0`), '');
  expect(() => lockProfile(folder)).toThrow('in use');
  expect(claims(folder)).toHaveLength(1);
});
