/**
 * A packet's id: its target epoch (4 bytes) and the start of its SHA-256 (12 bytes). The epoch lets a node
 * pass over an expired packet without fetching it. In memory an id is a string of eight 16-bit units,
 * which is the cheapest key for a Map and sorts as the bytes do.
 */
import { epochOf } from '../formats/packet.ts';

export type PacketId = string;
export const ID_BYTES = 16;
const HASH_UNITS = 6;

/** SHA-256. It is passed in because the platform's own is several times faster than a portable one. */
export type Digest = (packet: Uint8Array) => Uint8Array;

export function idOf(packet: Uint8Array, digest: Digest): PacketId {
  const epoch = epochOf(packet);
  return assemble(epoch >>> 16, epoch & 0xffff, digest(packet), 0);
}

export function epochOfId(id: PacketId): number {
  return id.charCodeAt(0) * 0x10000 + id.charCodeAt(1);
}

export function readId(bytes: Uint8Array, start: number): PacketId {
  return assemble(unit(bytes, start), unit(bytes, start + 2), bytes, start + 4);
}

export function writeId(id: PacketId, bytes: Uint8Array, start: number): void {
  for (let i = 0; i < ID_BYTES / 2; i++) {
    const code = id.charCodeAt(i);
    bytes[start + 2 * i] = code >> 8;
    bytes[start + 2 * i + 1] = code;
  }
}

/**
 * An id is read about five times within a second. Getting the same string each time spares making it, and
 * spares each Map hashing and comparing it. This remembers only what was said in clear.
 */
const recentIds = new Array<PacketId>(2 ** 14).fill('');

function assemble(epochHigh: number, epochLow: number, hash: Uint8Array, at: number): PacketId {
  const slot = (unit(hash, at + 4) ^ unit(hash, at + 6)) % recentIds.length;
  const recent = recentIds[slot] as PacketId;
  let same = recent.charCodeAt(0) === epochHigh && recent.charCodeAt(1) === epochLow;
  for (let i = 0; same && i < HASH_UNITS; i++) same = recent.charCodeAt(2 + i) === unit(hash, at + 2 * i);
  if (same) return recent;
  const id = String.fromCharCode(
    epochHigh,
    epochLow,
    unit(hash, at),
    unit(hash, at + 2),
    unit(hash, at + 4),
    unit(hash, at + 6),
    unit(hash, at + 8),
    unit(hash, at + 10),
  );
  recentIds[slot] = id;
  return id;
}

function unit(bytes: Uint8Array, at: number): number {
  return ((bytes[at] ?? 0) << 8) | (bytes[at + 1] ?? 0);
}
