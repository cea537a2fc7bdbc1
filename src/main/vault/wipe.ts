/** Destroys a profile, keys first. It removes only what FoSAM put there: the folder may hold other files. */
import { readdir, rename, rm, rmdir, stat, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import {
  errorCode,
  explainDiskError,
  JOURNAL_FILES,
  KEY_FILE,
  patchFile,
  SECRETS_FILES,
  syncFolder,
} from './files.ts';
import { LOCK_PATTERN } from './profile-lock.ts';

const OVERWRITTEN = [`${KEY_FILE}.new`, ...SECRETS_FILES, ...JOURNAL_FILES, 'settings.json'];
/** Drafts of the settings, and the desktop app's browser data. */
const REMOVED = /^(settings\.json\..+|browser)$/;

/** False if there was no profile. */
export async function wipeProfile(folder: string): Promise<boolean> {
  try {
    await destroyKey(folder);
    const names = await readdir(folder);
    const overwritten = OVERWRITTEN.filter((name) => names.includes(name));
    for (const name of overwritten) {
      await overwrite(join(folder, name));
      await rm(join(folder, name), { force: true });
    }
    const locks = names.filter((name) => LOCK_PATTERN.test(name));
    // This tells a running FoSAM to wipe its memory.
    for (const name of locks) await truncate(join(folder, name), 1).catch(() => undefined);
    const found = overwritten.length + locks.length > 0;
    for (const name of [...locks, ...names.filter((each) => found && REMOVED.test(each))]) {
      await rm(join(folder, name), { recursive: true, force: true, maxRetries: 3 });
    }
    await syncFolder(folder);
    if (found) await rmdir(folder).catch(() => undefined);
    return found;
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return false;
    throw explainDiskError(error, folder);
  }
}

/** A running FoSAM may write the key again, so it is moved out of reach, to be overwritten a second time. */
async function destroyKey(folder: string): Promise<void> {
  const path = join(folder, KEY_FILE);
  if (await overwrite(path)) await rename(path, `${path}.new`);
}

/** False if there is no such file. */
async function overwrite(path: string): Promise<boolean> {
  try {
    await patchFile(path, [{ at: 0, bytes: new Uint8Array((await stat(path)).size) }], 'existing');
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return false;
    // Where a full disk cannot even overwrite, removing the file is still worth doing.
    if (errorCode(error) !== 'ENOSPC') throw error;
  }
  return true;
}
