/**
 * Cryptography without the pairings, for large runs. A packet has the true size and header, and opens for
 * its recipient until its epoch is erased. It hides nothing.
 *
 *   header ‖ recipient (4) ‖ author (4) ‖ body length (2) ‖ body
 */
import { type Card, FINGERPRINT_BYTES } from '../../core/formats/card.ts';
import { encodeHeader, epochOf, HEADER_BYTES, SMALLEST_PACKET_BYTES } from '../../core/formats/packet.ts';
import { concat, Reader, readUint, uint } from '../../core/util/bytes.ts';
import { type Cryptography, type Keys, NOTHING_TO_DO } from './keys.ts';

const NOBODY = 0xffffffff;
const NONE = new Uint8Array();

export function standIn(): Cryptography {
  let made = 0;

  function packetOf(epoch: number, content: Uint8Array): Uint8Array {
    const packet = new Uint8Array(SMALLEST_PACKET_BYTES);
    // An odd multiplier scatters the serial numbers as a hash would, and never repeats one.
    packet.set(encodeHeader(epoch, uint(4, Math.imul(++made, 0x9e3779b1) >>> 0)));
    packet.set(content, HEADER_BYTES);
    return packet;
  }

  function makeKeys(user: number, firstEpoch: number): Keys {
    let oldest = firstEpoch;
    return {
      ...NOTHING_TO_DO,
      card: cardOf(user),
      seal(request) {
        const to = 'to' in request ? Number(request.to.name) : NOBODY;
        const { epoch, body } = request;
        return packetOf(epoch, concat(uint(4, to), uint(4, user), uint(2, body.length), body));
      },
      dummy: (epoch) => packetOf(epoch, uint(4, NOBODY)),
      open(packet) {
        if (readUint(packet, HEADER_BYTES, 4) !== user || epochOf(packet) < oldest) return null;
        const reader = new Reader(packet.subarray(HEADER_BYTES + 4), 'letter');
        const claim = { fingerprint: fingerprintOf(reader.uint(4)), card: null, covered: NONE, tag: NONE };
        return { claim, body: Uint8Array.from(reader.bytes(reader.uint(2))) };
      },
      authenticate: () => true,
      eraseBefore(epoch) {
        oldest = epoch;
      },
    };
  }

  // An id takes the first 12 bytes of the digest. In these packets they are unique already.
  return { digest: (packet) => packet, makeKeys };
}

function cardOf(user: number): Card {
  const keys = { signingKey: NONE, exchangeKey: NONE, hibeKey: NONE, bytes: NONE };
  return { serial: 1, name: `${user}`, fingerprint: fingerprintOf(user), ...keys };
}

function fingerprintOf(user: number): string {
  return user.toString(16).padStart(2 * FINGERPRINT_BYTES, '0');
}
