/** The symmetric half of every packet: AES-256-GCM, under a key derived from a secret and the header. */
import { gcm } from '@noble/ciphers/aes.js';
import { hkdf } from '@noble/hashes/hkdf.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { HEADER_BYTES, paddedLength } from '../formats/packet.ts';
import { concat, pinnedCopy, utf8, zero } from '../util/bytes.ts';

const LABEL = utf8('fosam/1 packet');

/** Writes the plaintext once the header is known, so that its author can vouch for both. */
export type Write = (header: Uint8Array) => Uint8Array;

/** `decrypt` throws if the tag is wrong. */
export type AesGcm = (
  key: Uint8Array,
  nonce: Uint8Array,
) => Record<'encrypt' | 'decrypt', (bytes: Uint8Array) => Uint8Array>;

let aesGcm: AesGcm = gcm;

/** AES in JavaScript runs anywhere, but indexes tables by its key. A platform that has a better one hands it over. */
export function setAesGcm(platforms: AesGcm): void {
  aesGcm = platforms;
}

export function encrypt(secret: Uint8Array, salt: Uint8Array, header: Uint8Array, write: Write): Uint8Array {
  const plaintext = write(header);
  const padded = new Uint8Array(paddedLength(plaintext.length));
  padded.set(plaintext);
  const ciphertext = withCipher(secret, salt, header, (cipher) => cipher.encrypt(padded));
  zero(plaintext, padded);
  return concat(header, ciphertext);
}

export function decrypt(secret: Uint8Array, salt: Uint8Array, packet: Uint8Array): Uint8Array | null {
  return withCipher(secret, salt, packet.subarray(0, HEADER_BYTES), (cipher) => {
    try {
      return cipher.decrypt(packet.subarray(HEADER_BYTES));
    } catch {
      return null;
    }
  });
}

/** Derives the key and nonce of one packet, lends the cipher to `use`, and zeroes them. */
function withCipher<Result>(
  secret: Uint8Array,
  salt: Uint8Array,
  header: Uint8Array,
  use: (cipher: ReturnType<AesGcm>) => Result,
): Result {
  const derived = hkdf(sha256, secret, salt, concat(LABEL, header), 44);
  const material = pinnedCopy(derived);
  zero(derived);
  try {
    return use(aesGcm(material.subarray(0, 32), material.subarray(32)));
  } finally {
    zero(material);
  }
}
