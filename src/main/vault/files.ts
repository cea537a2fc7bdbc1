/** Writes that survive a power cut, and errors that say what is wrong with the disk. */
import { constants } from 'node:fs';
import { access, type FileHandle, open } from 'node:fs/promises';
import { basename } from 'node:path';
import { Refusal } from '../../core/util/refusal.ts';

export const KEY_FILE = 'vault.key';
/** The key file before it counts, and while it is being destroyed. */
export const KEY_DRAFT = `${KEY_FILE}.new`;
export const SECRETS_FILES = ['secrets.0', 'secrets.1'] as const;
export const JOURNAL_FILES = ['journal.0', 'journal.1'] as const;

/** Both files of secrets are this large from the start, so that erasure goes on when the disk is full. */
export const SECRETS_BYTES = 232 * 1024;

/** Which of a pair of files is current. */
export type Side = 0 | 1;

export function otherSide(side: Side): Side {
  return side === 0 ? 1 : 0;
}

export interface Patch {
  at: number;
  bytes: Uint8Array;
}

/**
 * Writes in place, never truncating, and returns once the bytes are on the disk. A wipe takes a file's name
 * away before it overwrites it for the last time, so a write that finds the name gone may have come after that,
 * and is undone.
 */
export async function patchFile(path: string, patches: Patch[], mode: 'create' | 'existing'): Promise<void> {
  const flags = constants.O_RDWR | (mode === 'create' ? constants.O_CREAT : 0);
  await withFile(path, flags, async (file) => {
    await write(file, patches);
    await access(path).catch(async (error: unknown) => {
      if (errorCode(error) !== 'ENOENT') return;
      await write(
        file,
        patches.map(({ at, bytes }) => ({ at, bytes: new Uint8Array(bytes.length) })),
      );
      throw error;
    });
  });
}

async function write(file: FileHandle, patches: Patch[]): Promise<void> {
  for (const { at, bytes } of patches) {
    for (let done = 0; done < bytes.length; ) {
      done += (await file.write(bytes, done, bytes.length - done, at + done)).bytesWritten;
    }
  }
  await file.datasync();
}

export function readRange(path: string, from: number, to: number): Promise<Uint8Array> {
  return withFile(path, constants.O_RDONLY, async (file) => {
    const bytes = new Uint8Array(to - from);
    for (let done = 0; done < bytes.length; ) {
      const { bytesRead } = await file.read(bytes, done, bytes.length - done, from + done);
      if (bytesRead === 0) throw damaged(`${basename(path)} is truncated`);
      done += bytesRead;
    }
    return bytes;
  });
}

/** Makes a new or renamed file's name durable. Windows cannot open a folder, and journals names itself. */
export async function syncFolder(folder: string): Promise<void> {
  if (process.platform !== 'win32') await withFile(folder, constants.O_RDONLY, (file) => file.sync());
}

async function withFile<Result>(
  path: string,
  flags: number,
  use: (file: FileHandle) => Promise<Result>,
): Promise<Result> {
  const file = await open(path, flags, 0o600);
  try {
    return await use(file);
  } finally {
    await file.close();
  }
}

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

export function damaged(cause: string): Refusal {
  return new Refusal('vaultDamaged', `The vault is damaged: ${cause}. Nothing was changed.`);
}

/** Turns the system's error into a sentence; anything else is returned as it is. */
export function explainDiskError(error: unknown, folder: string): unknown {
  switch (errorCode(error)) {
    case 'ENOSPC':
    case 'EDQUOT':
    case 'EFBIG':
      return new Refusal('diskFull', `The disk that holds the profile ${folder} is full.`);
    case 'EROFS':
    case 'EACCES':
    case 'EPERM':
      return new Refusal('readOnly', `The profile ${folder} is read-only, or belongs to another user.`);
    case 'ENOTDIR':
    case 'EEXIST':
      return new Refusal('notAFolder', `The profile ${folder} is not a folder.`);
    case 'ENOENT':
      return new Refusal('vaultDamaged', `A file of the profile ${folder} is missing.`);
    case 'EIO':
      return new Refusal('diskError', `The disk that holds the profile ${folder} reports an error.`);
    default:
      return error;
  }
}
