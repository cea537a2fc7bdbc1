/** From a fresh clone to a built app. Needs the network only when a package is missing. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBuilt } from './build.mjs';
import { fail, npm, ROOT, say } from './run.mjs';

/** @returns {Promise<void>} */
export async function prepare() {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    fail(`FoSAM needs Node.js 20.19 or later, and this is ${process.versions.node}.`);
  }

  if (!isInstalled(ROOT)) {
    say('Installing packages…');
    // During a global install from git, npm's own environment would make this one global too.
    const status = await npm([
      'ci',
      '--global=false',
      '--include=dev',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
    ]);
    if (status !== 0) fail('The packages could not be installed; the first start needs the internet.');
  }
  if (!(await ensureBuilt())) fail('The build failed.');
}

/**
 * Compares versions, not file dates: `npm ci` begins by deleting every package, which must not happen to
 * someone who is offline just because the folder was copied.
 *
 * @param {string} root
 * @returns {boolean}
 */
export function isInstalled(root) {
  /** @type {Record<string, { version?: string, optional?: boolean }>} */
  const locked = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8')).packages;
  return Object.entries(locked).every(
    ([folder, { version, optional }]) =>
      folder === '' || optional || versionIn(join(root, folder)) === version,
  );
}

/**
 * @param {string} folder
 * @returns {string | undefined}
 */
function versionIn(folder) {
  try {
    return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).version;
  } catch {
    return undefined;
  }
}
