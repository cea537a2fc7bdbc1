/** What two link tests say to each other, on the byte stream of a Bluetooth link. docs/bluetooth.md has the layout. */
import { Refusal } from '../../../core/util/refusal.ts';

/** A frame of the mesh that is no hello, so that an ordinary node hangs up at once. Its last byte is the version. */
export const GREETING = Buffer.from('\x00\x0c\x00link test\x00\x01', 'latin1');

const SIGNS = ['filler', 'ping', 'pong', 'start', 'stop', 'result'] as const;
const RESULT_BYTES = 6;

export type Sign =
  | { type: 'greeting' | 'ping' | 'pong' | 'start' | 'stop' }
  | { type: 'filler'; bytes: number }
  /** What the receiver of the filler has measured. */
  | { type: 'result'; bitsPerSecond: number; dBm: number | null };

export function encodeSign(sign: Sign): Buffer {
  if (sign.type === 'greeting') return GREETING;
  if (sign.type === 'filler') return Buffer.alloc(sign.bytes);
  const bytes = Buffer.alloc(sign.type === 'result' ? RESULT_BYTES : 1);
  bytes[0] = SIGNS.indexOf(sign.type);
  if (sign.type === 'result') {
    bytes.writeUInt32BE(Math.min(Math.round(sign.bitsPerSecond), 2 ** 32 - 1), 1);
    bytes.writeInt8(sign.dBm ?? 0, 5);
  }
  return bytes;
}

export class SignReader {
  #held: Buffer = Buffer.alloc(0);
  #greeted = false;

  /** The signs that these bytes complete. Refuses anything that is not a link test. */
  push(bytes: Uint8Array): Sign[] {
    this.#held = Buffer.concat([this.#held, bytes]);
    const signs: Sign[] = [];
    for (let next = this.#next(); next; next = this.#next()) {
      signs.push(next.sign);
      this.#held = this.#held.subarray(next.length);
    }
    return signs;
  }

  #next(): { sign: Sign; length: number } | undefined {
    const held = this.#held;
    if (!this.#greeted) {
      const begun = held.subarray(0, GREETING.length);
      if (!begun.equals(GREETING.subarray(0, begun.length))) throw notATest();
      this.#greeted = begun.length === GREETING.length;
      return this.#greeted ? { sign: { type: 'greeting' }, length: begun.length } : undefined;
    }
    if (held.length === 0) return undefined;
    const type = SIGNS[held.readUInt8(0)];
    if (!type) throw notATest();
    if (type === 'filler') {
      const end = held.findIndex((byte) => byte !== 0);
      const length = end < 0 ? held.length : end;
      return { sign: { type, bytes: length }, length };
    }
    if (type !== 'result') return { sign: { type }, length: 1 };
    if (held.length < RESULT_BYTES) return undefined;
    const dBm = held.readInt8(5);
    return {
      sign: { type, bitsPerSecond: held.readUInt32BE(1), dBm: dBm < 0 ? dBm : null },
      length: RESULT_BYTES,
    };
  }
}

function notATest(): Refusal {
  return new Refusal('notATest', 'The other end is not running a link test.');
}
