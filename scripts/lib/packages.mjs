/** Whether a folder's node_modules is what its lock file says. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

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
