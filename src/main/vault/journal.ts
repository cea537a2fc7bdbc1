/**
 * The format of the journal, in which records are appended and never moved. An entry is:
 *
 *   length (4) ‖ 1 + offset of the entry it replaces, or 0 (6) ‖ check (8) ‖ salt (32) ‖ box(JSON)
 *
 * Each entry has its own key, HMAC(journal key, salt), so zeroing 32 bytes erases that record alone.
 * A deletion is a header with nothing after it: it does not even name what it deleted.
 */
import { createHmac, randomBytes } from 'node:crypto';
import { concat, equalBytes, readUint, uint, utf8 } from '../../core/util/bytes.ts';
import { box, unbox } from './box.ts';
import { damaged, type Patch } from './files.ts';

const FIELD_BYTES = 10;
const HEADER_BYTES = FIELD_BYTES + 8;
const SALT_BYTES = 32;

export interface EntryLocation {
  offset: number;
  size: number;
}

export interface Survey {
  live: EntryLocation[];
  /** Replaced, but a crash came before they were erased. */
  unerased: EntryLocation[];
}

/** `json` is null for a deletion. */
export function encodeEntry(
  key: Uint8Array,
  offset: number,
  json: string | null,
  replaces?: EntryLocation,
): Uint8Array {
  const salt = randomBytes(SALT_BYTES);
  const body = json === null ? new Uint8Array() : concat(salt, box(entryKey(key, salt), utf8(json)));
  const fields = concat(uint(4, body.length), uint(6, replaces ? replaces.offset + 1 : 0));
  return concat(fields, check(key, offset, fields), body);
}

export function decodeEntry(key: Uint8Array, journal: Uint8Array, location: EntryLocation): string {
  const boxed = journal.subarray(
    location.offset + HEADER_BYTES + SALT_BYTES,
    location.offset + location.size,
  );
  const plain = unbox(entryKey(key, saltAt(journal, location)), boxed);
  if (!plain) throw damaged('a record of its journal is unreadable');
  return Buffer.from(plain.buffer).toString();
}

/** The first entry replaces nothing, so that field is zero, as it is in no text file. */
export function startsAsJournal(bytes: Uint8Array): boolean {
  return bytes.length >= HEADER_BYTES && readUint(bytes, 4, 6) === 0;
}

export function scanJournal(key: Uint8Array, journal: Uint8Array): Survey {
  const live = new Map<number, EntryLocation>();
  const unerased: EntryLocation[] = [];
  for (let offset = 0; offset < journal.length; ) {
    const fields = journal.subarray(offset, offset + FIELD_BYTES);
    if (
      !equalBytes(check(key, offset, fields), journal.subarray(offset + FIELD_BYTES, offset + HEADER_BYTES))
    ) {
      throw damaged('its journal was altered');
    }
    const replaced = live.get(readUint(fields, 4, 6) - 1);
    if (replaced) live.delete(replaced.offset);
    if (replaced && saltAt(journal, replaced).some((byte) => byte !== 0)) unerased.push(replaced);
    const size = HEADER_BYTES + readUint(fields, 0, 4);
    if (size > HEADER_BYTES) live.set(offset, { offset, size });
    offset += size;
  }
  return { live: [...live.values()], unerased };
}

export function erasureOf({ offset }: EntryLocation): Patch {
  return { at: offset + HEADER_BYTES, bytes: new Uint8Array(SALT_BYTES) };
}

function saltAt(journal: Uint8Array, { offset }: EntryLocation): Uint8Array {
  return journal.subarray(offset + HEADER_BYTES, offset + HEADER_BYTES + SALT_BYTES);
}

function entryKey(key: Uint8Array, salt: Uint8Array): Uint8Array {
  return createHmac('sha256', key).update('key').update(salt).digest();
}

function check(key: Uint8Array, offset: number, fields: Uint8Array): Uint8Array {
  return createHmac('sha256', key)
    .update('header')
    .update(uint(6, offset))
    .update(fields)
    .digest()
    .subarray(0, 8);
}
