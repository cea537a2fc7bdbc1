/** Reading and writing the big-endian layouts of docs/protocol.md. */
import { Refusal } from './refusal.ts';

export { equalBytes } from '@noble/ciphers/utils.js';
export {
  bytesToHex as toHex,
  clean as zero,
  concatBytes as concat,
  hexToBytes as fromHex,
} from '@noble/hashes/utils.js';

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export function utf8(text: string): Uint8Array {
  return encoder.encode(text);
}

/** TextDecoder has no UTF-32. */
export function fromUtf32(bytes: Uint8Array, order: 'little' | 'big'): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const codes = Array.from({ length: bytes.length >> 2 }, (_, i) =>
    view.getUint32(4 * i, order === 'little'),
  );
  return codes.map((code) => String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd)).join('');
}

/** An unsigned integer of up to six bytes. */
export function uint(width: number, value: number): Uint8Array {
  const bytes = new Uint8Array(width);
  for (let i = width - 1, rest = value; i >= 0; i--, rest = Math.floor(rest / 256)) bytes[i] = rest % 256;
  return bytes;
}

export function readUint(bytes: Uint8Array, start: number, width: number): number {
  let value = 0;
  for (let i = start; i < start + width; i++) value = value * 256 + (bytes[i] ?? 0);
  return value;
}

/**
 * A copy that `zero` can really erase. V8 keeps an array of up to 64 bytes in its own heap, and leaves the old bytes
 * behind when it moves one, as it does for a view or a collection. An ArrayBuffer's bytes never move.
 */
export function pinnedCopy(secret: Uint8Array): Uint8Array<ArrayBuffer> {
  const copy = new Uint8Array(new ArrayBuffer(secret.length));
  copy.set(secret);
  return copy;
}

/** Views of `bytes`, each `size` long. */
export function chunks(bytes: Uint8Array, size: number): Uint8Array[] {
  const count = Math.ceil(bytes.length / size);
  return Array.from({ length: count }, (_, i) => bytes.subarray(i * size, (i + 1) * size));
}

/** A cursor over untrusted bytes. Reading past their end is a refusal that names `what` they are. */
export class Reader {
  readonly #bytes: Uint8Array;
  readonly #what: string;
  #position = 0;

  constructor(bytes: Uint8Array, what: string) {
    this.#bytes = bytes;
    this.#what = what;
  }

  get position(): number {
    return this.#position;
  }

  get remaining(): number {
    return this.#bytes.length - this.#position;
  }

  bytes(length: number): Uint8Array {
    if (length > this.remaining) throw new Refusal(`${this.#what}CutOff`, `The ${this.#what} is cut off.`);
    this.#position += length;
    return this.#bytes.subarray(this.#position - length, this.#position);
  }

  uint(width: number): number {
    return readUint(this.bytes(width), 0, width);
  }

  text(length: number): string {
    const bytes = this.bytes(length);
    try {
      return decoder.decode(bytes);
    } catch {
      throw this.damaged('its text is not UTF-8');
    }
  }

  damaged(cause: string): Refusal {
    return new Refusal(`${this.#what}Damaged`, `The ${this.#what} is damaged: ${cause}.`);
  }
}
