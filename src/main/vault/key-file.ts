/**
 * The small file on which the whole vault hangs. It holds the root: the keys of the other files, and how
 * much of each counts. Overwriting it in place commits a change, and erases whatever the old keys opened.
 *
 * There are two copies, written one after the other, so that a power cut can tear only one. Each is:
 *
 *   "FoSAMvlt" ‖ version (2) ‖ length (2) ‖ JSON { generation, protection, root, duress } ‖ zeros ‖ SHA-256 (32)
 *
 * `duress` is an empty box, made anew for every write. Its key is the duress passphrase, stretched with the same
 * salt as the real one, or else random. Without guessing that passphrase nobody can tell which, not even with the
 * root in hand. Version 1 had no such box.
 */
import { createHash, randomBytes } from 'node:crypto';
import { access, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { chunks, concat, equalBytes, Reader, readUint, uint, utf8, zero } from '../../core/util/bytes.ts';
import { Refusal } from '../../core/util/refusal.ts';
import { box, unbox } from './box.ts';
import {
  damaged,
  errorCode,
  KEY_DRAFT,
  KEY_FILE,
  otherSide,
  patchFile,
  type Side,
  syncFolder,
} from './files.ts';
import { protection, type Wrapping } from './protection.ts';

export const VAULT_VERSION = 2;
const MAGIC = utf8('FoSAMvlt');
const SLOT_BYTES = 4096;
export const KEY_FILE_BYTES = 2 * SLOT_BYTES;
const CHECKED_BYTES = SLOT_BYTES - 32;

/** The first `length` bytes of one of a pair of files, under `key`. */
export interface Extent {
  side: Side;
  length: number;
  key: Uint8Array;
}

export interface Root {
  secrets: Extent;
  journal: Extent;
  duressKey: Uint8Array;
}

const slot = z.object({ generation: z.int(), protection, root: z.base64(), duress: z.base64().optional() });
export type Slot = z.infer<typeof slot>;

export interface KeyFile {
  slot: Slot;
  /** The copy that is torn, out of date or of version 1, if one is. It must be the first to be overwritten. */
  stale: Side | null;
}

/** Null if there is none. */
export async function readKeyFile(folder: string): Promise<KeyFile | null> {
  const bytes = await readFile(join(folder, KEY_FILE)).catch((error: unknown) => {
    if (errorCode(error) === 'ENOENT') return null;
    throw error;
  });
  return bytes && decodeKeyFile(bytes);
}

export function startsAsKeyFile(bytes: Uint8Array): boolean {
  return equalBytes(bytes.subarray(0, MAGIC.length), MAGIC);
}

export function decodeKeyFile(bytes: Uint8Array): KeyFile {
  const version = startsAsKeyFile(bytes) ? readUint(bytes, MAGIC.length, 2) : 0;
  if (version > VAULT_VERSION) {
    throw new Refusal(
      'vaultNewer',
      `The vault has version ${version} and needs a newer FoSAM. Nothing was changed.`,
    );
  }
  if (bytes.length !== KEY_FILE_BYTES) throw damaged(`${KEY_FILE} is truncated or has the wrong size`);
  const [first, second] = chunks(bytes, SLOT_BYTES).map(decodeSlot);
  const newest = (first?.generation ?? -1) >= (second?.generation ?? -1) ? first : second;
  if (!newest) throw damaged(`${KEY_FILE} is unreadable`);
  const isSettled = first?.generation === second?.generation && newest.duress !== undefined;
  return { slot: newest, stale: isSettled ? null : newest === first ? 1 : 0 };
}

/** Null if `key` is not the one that wraps it. */
export function unwrapRoot({ root, duress }: Slot, key: Uint8Array): Root | null {
  const plain = unbox(key, Buffer.from(root, 'base64'));
  if (!plain) return null;
  const reader = new Reader(plain, 'vault');
  const extent = (): Extent => ({
    side: reader.uint(1) ? 1 : 0,
    length: reader.uint(6),
    key: reader.bytes(32),
  });
  const [secrets, journal] = [extent(), extent()];
  const duressKey = duress === undefined ? randomBytes(32) : reader.bytes(32);
  return { secrets, journal, duressKey };
}

export function isDuressKey({ duress = '' }: Slot, key: Uint8Array): boolean {
  return unbox(key, Buffer.from(duress, 'base64')) !== null;
}

export function encodeSlot(
  generation: number,
  wrapping: Wrapping,
  { secrets, journal, duressKey }: Root,
): Uint8Array {
  const plain = concat(
    ...[secrets, journal].flatMap(({ side, length, key }) => [uint(1, side), uint(6, length), key]),
    duressKey,
  );
  const root = Buffer.from(box(wrapping.key, plain)).toString('base64');
  zero(plain);
  const duress = Buffer.from(box(duressKey, new Uint8Array())).toString('base64');
  const json = utf8(
    JSON.stringify({ generation, protection: wrapping.protection, root, duress } satisfies Slot),
  );
  const bytes = new Uint8Array(SLOT_BYTES);
  bytes.subarray(0, CHECKED_BYTES).set(concat(MAGIC, uint(2, VAULT_VERSION), uint(2, json.length), json));
  bytes.set(checksum(bytes), CHECKED_BYTES);
  return bytes;
}

export async function createKeyFile(folder: string, bytes: Uint8Array): Promise<void> {
  const draft = join(folder, KEY_DRAFT);
  try {
    await patchFile(draft, [{ at: 0, bytes: concat(bytes, bytes) }], 'create');
    await rename(draft, join(folder, KEY_FILE));
  } finally {
    await rm(draft, { force: true });
  }
  await syncFolder(folder);
}

/**
 * Makes a file of the vault. A wipe removes the key file before it looks for the others, so whichever of the two
 * comes second removes this one.
 */
export async function createBesideKeyFile(folder: string, name: string, bytes: Uint8Array): Promise<void> {
  const [path, keyFile] = [join(folder, name), join(folder, KEY_FILE)];
  await access(keyFile);
  try {
    await patchFile(path, [{ at: 0, bytes }], 'create');
  } finally {
    await access(keyFile).catch(async (error: unknown) => {
      if (errorCode(error) === 'ENOENT') await rm(path, { force: true });
      throw error;
    });
  }
  await syncFolder(folder);
}

/** `onCopy` hears of each copy before it is touched. */
export async function overwriteKeyFile(
  folder: string,
  bytes: Uint8Array,
  first: Side,
  onCopy: (side: Side) => void,
): Promise<void> {
  for (const side of [first, otherSide(first)]) {
    onCopy(side);
    await patchFile(join(folder, KEY_FILE), [{ at: side * SLOT_BYTES, bytes }], 'existing');
  }
}

function decodeSlot(bytes: Uint8Array): Slot | undefined {
  if (!equalBytes(checksum(bytes), bytes.subarray(CHECKED_BYTES))) return undefined;
  try {
    const reader = new Reader(bytes.subarray(MAGIC.length + 2), 'vault');
    return slot.parse(JSON.parse(reader.text(reader.uint(2))));
  } catch {
    return undefined;
  }
}

function checksum(bytes: Uint8Array): Uint8Array {
  return createHash('sha256').update(bytes.subarray(0, CHECKED_BYTES)).digest();
}
