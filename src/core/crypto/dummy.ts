/** Packets with a capsule of random points, which nobody can tell from a real one. */
import { encodeHeader, HEADER_BYTES, SMALLEST_PACKET_BYTES } from '../formats/packet.ts';
import { concat } from '../util/bytes.ts';
import type { Random } from '../util/random.ts';
import { withSecrets } from './bls12-381.ts';
import { randomCapsule } from './hibe.ts';

export function dummyPacket(epoch: number, random: Random): Uint8Array {
  return concat(randomHeader(epoch, random), random(SMALLEST_PACKET_BYTES - HEADER_BYTES));
}

/** Whoever found the capsule's scalars could tell it from a real one, so they too are secrets. */
export function randomHeader(epoch: number, random: Random): Uint8Array {
  return encodeHeader(
    epoch,
    withSecrets(() => randomCapsule(random)),
  );
}
