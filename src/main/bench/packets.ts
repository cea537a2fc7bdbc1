/** Distinct packets for load. Their capsule is valid, so each costs a chat node a whole trial decryption. */

import { targetEpoch } from '../../core/clock/epoch.ts';
import { dummyPacket } from '../../core/crypto/dummy.ts';
import { HEADER_BYTES } from '../../core/formats/packet.ts';
import type { Lifetime } from '../../core/limits.ts';
import { readUint, uint } from '../../core/util/bytes.ts';
import { startCryptography } from '../crypto/start.ts';
import { systemRandom } from '../node/system.ts';

export async function packetMaker(lifetime: Lifetime): Promise<() => Uint8Array> {
  await startCryptography();
  const template = dummyPacket(0, systemRandom);
  let count = 0;
  return () => {
    const packet = template.slice();
    packet.set(uint(4, targetEpoch(Date.now(), lifetime)), 1);
    packet.set(uint(4, count++), HEADER_BYTES);
    return packet;
  };
}

/** Its place among those of its maker. */
export function numberOf(packet: Uint8Array): number {
  return readUint(packet, HEADER_BYTES, 4);
}
