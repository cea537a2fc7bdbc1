/**
 * An invitation: what a group is, and its key from some epoch on.
 *
 *   version (1) ‖ announcements (1) ‖ creator's fingerprint (20) ‖ nonce (16) ‖ name length (1) ‖ name ‖
 *   epoch (4) ‖ key (32) ‖ checksum (4)
 *
 * The group's id is a hash of everything before the epoch, so no member can rename the group, change its
 * kind or claim to be its creator.
 */
import { sha256 } from '@noble/hashes/sha2.js';
import { MAX_EPOCHS_AHEAD } from '../clock/epoch.ts';
import { MAX_NAME_BYTES } from '../limits.ts';
import { concat, equalBytes, fromHex, Reader, toHex, uint, utf8 } from '../util/bytes.ts';
import { Refusal } from '../util/refusal.ts';
import { encodeName, FINGERPRINT_BYTES } from './card.ts';

const VERSION = 1;
const LABEL = utf8('fosam/1 group');
export const NONCE_BYTES = 16;
const CHECKSUM_BYTES = 4;
/** 364 days. Catching up takes a hash for each epoch, so an invitation from long ago would stall a worker. */
export const MAX_AGE_EPOCHS = 2 ** 20;
/** 34 hours. An honest sender's key is a minute old, and a stranger must not be able to order more hashes. */
export const MAX_STRANGERS_AGE_EPOCHS = 2 ** 12;

export const GROUP_ID_BYTES = 16;

/** A key opens its own epoch and every later one. */
export interface GroupKey {
  group: string;
  epoch: number;
  key: Uint8Array;
}

export interface GroupDescriptor {
  /** Only the creator may post. */
  announcements: boolean;
  creator: string;
  nonce: string;
  name: string;
}

export interface Invitation {
  descriptor: GroupDescriptor;
  key: GroupKey;
}

export function groupIdOf(descriptor: GroupDescriptor): string {
  return toHex(sha256(concat(LABEL, encodeDescriptor(descriptor))).subarray(0, GROUP_ID_BYTES));
}

export function encodeInvitation({ descriptor, key }: Invitation): Uint8Array {
  const fields = concat(encodeDescriptor(descriptor), uint(4, key.epoch), key.key);
  return concat(fields, checksumOf(fields));
}

/** Reads the invitation at the start of `bytes`. */
export function decodeInvitation(bytes: Uint8Array): Invitation {
  const reader = new Reader(bytes, 'invitation');
  if (reader.uint(1) !== VERSION) throw reader.damaged('it may need a newer FoSAM');
  const announcements = reader.uint(1) !== 0;
  const creator = toHex(reader.bytes(FINGERPRINT_BYTES));
  const nonce = toHex(reader.bytes(NONCE_BYTES));
  const nameLength = reader.uint(1);
  if (nameLength > MAX_NAME_BYTES) throw reader.damaged(`its name is over ${MAX_NAME_BYTES} bytes`);
  const descriptor = { announcements, creator, nonce, name: reader.text(nameLength) };
  const key = { group: groupIdOf(descriptor), epoch: reader.uint(4), key: Uint8Array.from(reader.bytes(32)) };
  const checksum = checksumOf(bytes.subarray(0, reader.position));
  if (!equalBytes(checksum, reader.bytes(CHECKSUM_BYTES)))
    throw reader.damaged('it was altered or is incomplete');
  return { descriptor, key };
}

export function checkAge({ key }: Invitation, currentEpoch: number, maxAge = MAX_AGE_EPOCHS): void {
  if (key.epoch >= currentEpoch - maxAge && key.epoch <= currentEpoch + MAX_EPOCHS_AHEAD) return;
  throw new Refusal(
    'invitationDate',
    'The invitation is a year old or dated in the future; check the clock, or ask for a new one.',
  );
}

function encodeDescriptor({ announcements, creator, nonce, name }: GroupDescriptor): Uint8Array {
  const bytes = encodeName(name);
  return concat(
    uint(1, VERSION),
    uint(1, announcements ? 1 : 0),
    fromHex(creator + nonce),
    uint(1, bytes.length),
    bytes,
  );
}

function checksumOf(fields: Uint8Array): Uint8Array {
  return sha256(fields).subarray(0, CHECKSUM_BYTES);
}
