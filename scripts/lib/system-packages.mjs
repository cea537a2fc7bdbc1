/** Debian's packages for the tests. They are installed only where that needs no password, as in CI. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { run } from './run.mjs';

const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
/** @type {Promise<number> | undefined} */
let updated;

/**
 * Also leaves the package lists fresh.
 *
 * @param {string[]} packages
 * @returns {Promise<boolean>}
 */
export async function installPackages(packages) {
  if (process.getuid?.() !== 0 || !isOnPath('apt-get')) return false;
  updated ??= run('apt-get', ['update', '-qq'], { env });
  await updated;
  return (
    (await run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], { env })) === 0
  );
}

/**
 * @param {string} name
 * @returns {boolean}
 */
export function isOnPath(name) {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, name)));
}
