/** Sixty digits that two people read out to each other, to be sure that each holds the other's real card. */
import { sha256 } from '@noble/hashes/sha2.js';
import { chunks, concat, fromHex, readUint, utf8 } from '../util/bytes.ts';

const LABEL = utf8('fosam/1 safety number');

/** Each half depends on one person alone, so an impostor must match 30 digits and cannot look for a collision. */
export function safetyNumber(one: string, other: string): string {
  return [one, other].sort().flatMap(half).join(' ');
}

function half(fingerprint: string): string[] {
  const hash = sha256(concat(LABEL, fromHex(fingerprint))).subarray(0, 30);
  return chunks(hash, 5).map((part) => String(readUint(part, 0, 5) % 100_000).padStart(5, '0'));
}
