/** Destroys a profile, keys first. It removes only what FoSAM put there: the folder may hold other files. */
import { readdir, rm, rmdir, stat } from 'node:fs/promises';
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

const OVERWRITTEN = [KEY_FILE, `${KEY_FILE}.new`, ...SECRETS_FILES, ...JOURNAL_FILES, 'settings.json'];
/** Drafts of the settings, and the desktop app's browser data. */
const REMOVED = /^(settings\.json\..+|browser)$/;

/** False if there was no profile. */
export async function wipeProfile(folder: string): Promise<boolean> {
  try {
    const names = await readdir(folder);
    const overwritten = OVERWRITTEN.filter((name) => names.includes(name));
    for (const name of overwritten) await shred(join(folder, name));
    // A running FoSAM wipes its memory when its lock goes.
    const locks = names.filter((name) => LOCK_PATTERN.test(name));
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

async function shred(path: string): Promise<void> {
  try {
    await patchFile(path, [{ at: 0, bytes: new Uint8Array((await stat(path)).size) }], 'existing');
  } catch (error) {
    // Where a full disk cannot even overwrite, removing the file is still worth doing.
    if (errorCode(error) !== 'ENOENT' && errorCode(error) !== 'ENOSPC') throw error;
  }
  await rm(path, { force: true });
}
