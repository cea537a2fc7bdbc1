/**
 * A packet as a relay sees it. No address, hop count or timestamp travels in clear.
 *
 *   version (1) ‖ target epoch (4) ‖ capsule (192) ‖ ciphertext ‖ GCM tag (16), 512·2ⁿ bytes in all
 */

import { EPOCH_COUNT } from '../clock/epoch.ts';
import { concat, readUint, uint } from '../util/bytes.ts';
import { Refusal } from '../util/refusal.ts';

export const PACKET_VERSION = 1;
export const PACKET_SIZES = [512, 1024, 2048, 4096, 8192, 16_384];
export const SMALLEST_PACKET_BYTES = 512;
export const MAX_PACKET_BYTES = 16_384;
const CAPSULE_START = 5;
export const HEADER_BYTES = CAPSULE_START + 192;
const OVERHEAD_BYTES = HEADER_BYTES + 16;

export function encodeHeader(epoch: number, capsule: Uint8Array): Uint8Array {
  return concat(uint(1, PACKET_VERSION), uint(4, epoch), capsule);
}

export function epochOf(packet: Uint8Array): number {
  return readUint(packet, 1, 4);
}

/** Only for a dummy: a real packet's ciphertext is bound to its epoch. */
export function withEpoch(packet: Uint8Array, epoch: number): Uint8Array {
  return concat(encodeHeader(epoch, capsuleOf(packet)), packet.subarray(HEADER_BYTES));
}

export function capsuleOf(packet: Uint8Array): Uint8Array {
  return packet.subarray(CAPSULE_START, HEADER_BYTES);
}

/** What is wrong with a packet's form, if anything. This is all that a relay checks. */
export function packetFault(packet: Uint8Array): string | undefined {
  if (!PACKET_SIZES.includes(packet.length)) return `it has ${packet.length} bytes, which is no packet size`;
  if (packet[0] !== PACKET_VERSION) return `its version is ${packet[0]}, not ${PACKET_VERSION}`;
  if (epochOf(packet) >= EPOCH_COUNT) return 'its epoch does not exist';
  return undefined;
}

/** The plaintext length of the smallest packet that holds `length` bytes. */
export function paddedLength(length: number): number {
  const size = PACKET_SIZES.find((candidate) => candidate - OVERHEAD_BYTES >= length);
  if (!size) throw new Refusal('packetTooLarge', `A packet holds at most ${MAX_PACKET_BYTES} bytes.`);
  return size - OVERHEAD_BYTES;
}
