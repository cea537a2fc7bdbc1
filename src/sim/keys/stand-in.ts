/**
 * Cryptography without the pairings, for large runs. A packet has the true size and header, and opens for
 * its recipient until its epoch is erased. It hides nothing.
 */

import { encodeHeader, epochOf, HEADER_BYTES, SMALLEST_PACKET_BYTES } from '../../core/formats/packet.ts';
import { concat, readUint, uint } from '../../core/util/bytes.ts';
import type { Cryptography, Keys } from './keys.ts';

export function standIn(): Cryptography {
  let sealed = 0;

  function makeKeys(user: number, firstEpoch: number): Keys {
    let oldest = firstEpoch;
    return {
      seal(to, epoch, message) {
        const packet = new Uint8Array(SMALLEST_PACKET_BYTES);
        // An odd multiplier scatters the serial numbers as a hash would, and never repeats one.
        packet.set(encodeHeader(epoch, uint(4, Math.imul(++sealed, 0x9e3779b1) >>> 0)));
        packet.set(concat(uint(4, to), uint(6, message)), HEADER_BYTES);
        return packet;
      },
      open(packet) {
        const readable = readUint(packet, HEADER_BYTES, 4) === user && epochOf(packet) >= oldest;
        return readable ? readUint(packet, HEADER_BYTES + 4, 6) : null;
      },
      eraseBefore(epoch) {
        oldest = epoch;
      },
    };
  }

  // An id takes the first 12 bytes of the digest. In these packets they are unique already.
  return { digest: (packet) => packet, makeKeys };
}
