/** Destroys a profile, root first. It removes only what FoSAM put there: the folder may hold other files. */
import { chmodSync, closeSync, fdatasyncSync, fstatSync, openSync, renameSync, writeSync } from 'node:fs';
import { rm, rmdir, stat, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { Refusal } from '../../core/util/refusal.ts';
import { errorCode, explainDiskError, KEY_DRAFT, KEY_FILE, patchFile, syncFolder } from './files.ts';
import { KEY_FILE_BYTES } from './key-file.ts';
import { type OwnFile, type OwnFiles, ownFiles, vaultFiles } from './ownership.ts';
import { WIPED_CLAIM_BYTES } from './profile-lock.ts';

/**
 * Once this returns, nothing in the vault can be read again, and no write under way can change that. It blocks
 * for two small writes, so that it waits in no queue, not even the thread pool's. `wipeProfile` does the rest.
 */
export function destroyRoot(folder: string): void {
  const [path, draft] = [join(folder, KEY_FILE), join(folder, KEY_DRAFT)];
  try {
    const files = vaultFiles(folder);
    const mayOverwrite = (name: string): boolean =>
      files.some((file) => file.name === name && file.overwrite);
    if (mayOverwrite(KEY_DRAFT)) zeroKeyFile(draft);
    if (!mayOverwrite(KEY_FILE)) return;
    zeroKeyFile(path);
    // A running FoSAM may write the root again, so it is moved out of reach and overwritten a second time.
    if (moved(path, draft)) zeroKeyFile(draft);
  } catch (error) {
    throw explainDiskError(error, folder);
  }
}

/**
 * False if there was no profile. A file that cannot be removed stops nothing, and `warn` hears of it. It is an
 * error only if the root could not be overwritten, and even then the rest is destroyed first.
 */
export async function wipeProfile(folder: string, warn?: (leftovers: Refusal) => void): Promise<boolean> {
  let failure: unknown;
  try {
    destroyRoot(folder);
  } catch (error) {
    failure = error;
  }
  const files = survey(folder);
  const left = files ? await destroyAll(folder, files) : [];
  if (failure) throw failure;
  if (left.length > 0) {
    const text = `The keys are destroyed, but ${left.join(', ')} in ${folder} could not be removed: delete what is left once FoSAM has closed.`;
    warn?.(new Refusal('wipeLeftovers', text));
  }
  return files !== null;
}

function survey(folder: string): OwnFiles | null {
  try {
    return ownFiles(folder);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return null;
    throw explainDiskError(error, folder);
  }
}

/** Returns the names that are left. */
async function destroyAll(folder: string, { vault, claims, others }: OwnFiles): Promise<string[]> {
  // This tells a running FoSAM to wipe its memory.
  for (const name of claims) await truncate(join(folder, name), WIPED_CLAIM_BYTES).catch(() => undefined);

  // The emptied key file goes last: if this is cut short, it still marks the folder as a profile.
  const marker = vault.filter(({ name }) => name === KEY_DRAFT);
  const inOrder = [
    ...vault.filter(({ name }) => name !== KEY_DRAFT),
    ...claims.map((name) => ({ name, overwrite: false })),
    ...others,
    ...marker,
  ];
  const left: string[] = [];
  for (const file of inOrder) await destroy(folder, file).catch(() => left.push(file.name));
  await syncFolder(folder).catch(() => undefined);
  await rmdir(folder).catch(() => undefined);
  return left;
}

async function destroy(folder: string, { name, overwrite }: OwnFile): Promise<void> {
  const path = join(folder, name);
  // With the root gone, a file that cannot be overwritten is still worth removing.
  if (overwrite) await zeroFile(path).catch(() => undefined);
  await rm(path, { recursive: true, force: true, maxRetries: 1 });
}

async function zeroFile(path: string): Promise<void> {
  await patchFile(path, [{ at: 0, bytes: new Uint8Array((await stat(path)).size) }], 'existing');
}

/** It ends at its proper size, by which `vaultFiles` still knows it. */
function zeroKeyFile(path: string): void {
  let file: number | undefined;
  try {
    makeWritable(path);
    file = openSync(path, 'r+');
    const zeros = new Uint8Array(Math.max(fstatSync(file).size, KEY_FILE_BYTES));
    for (let done = 0; done < zeros.length; ) done += writeSync(file, zeros, done, zeros.length - done, done);
    fdatasyncSync(file);
  } catch (error) {
    // Another wipe was quicker; or a full disk cannot even overwrite, and removing the file is all that can be done.
    if (errorCode(error) !== 'ENOENT' && errorCode(error) !== 'ENOSPC') throw error;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** A profile that was restored from a backup may be read-only. */
function makeWritable(path: string): void {
  try {
    chmodSync(path, 0o600);
  } catch {
    // Opening it gives the reason, if it matters.
  }
}

/** Windows refuses while a virus scanner has the file open. `wipeProfile` then overwrites it where it is. */
function moved(from: string, to: string): boolean {
  try {
    renameSync(from, to);
    return true;
  } catch {
    return false;
  }
}
