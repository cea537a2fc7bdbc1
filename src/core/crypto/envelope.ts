/** FS.Encrypt and FS.Decrypt: a HIBE capsule for the target epoch, then AES-256-GCM under its secret. */
import { gcm } from '@noble/ciphers/aes.js';
import { hkdf } from '@noble/hashes/hkdf.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concat, utf8, zero } from '../bytes.ts';
import type { Random } from '../random.ts';
import { withSecrets } from './group.ts';
import { decapsulate, encapsulate, type LeafLines, type PublicKey } from './hibe.ts';
import { capsuleOf, encodeHeader, HEADER_BYTES, paddedLength } from './packet.ts';
import { identityOf, leafOf } from './tree.ts';

const LABEL = utf8('fosam/1 packet');

export interface Recipient {
  publicKey: PublicKey;
  /** SHA-256 of the encoded public key. It ties the packet's key to this recipient. */
  keyHash: Uint8Array;
}

/** FS.Encrypt. The plaintext is written once the header is known, so that its author can vouch for both. */
export function fsEncrypt(
  recipient: Recipient,
  epoch: number,
  write: (header: Uint8Array) => Uint8Array,
  random: Random,
): Uint8Array {
  const { capsule, K } = withSecrets(() =>
    encapsulate(recipient.publicKey, identityOf(leafOf(epoch)), random),
  );
  const header = encodeHeader(epoch, capsule);
  const plaintext = write(header);
  const padded = new Uint8Array(paddedLength(plaintext.length));
  padded.set(plaintext);
  const ciphertext = withCipher(K, recipient.keyHash, header, (cipher) => cipher.encrypt(padded));
  zero(plaintext, padded);
  return concat(header, ciphertext);
}

/** FS.Decrypt: the padded plaintext, or null if the packet is someone else's. */
export function fsDecrypt(leaf: LeafLines, keyHash: Uint8Array, packet: Uint8Array): Uint8Array | null {
  const K = withSecrets(() => decapsulate(leaf, capsuleOf(packet)));
  return withCipher(K, keyHash, packet.subarray(0, HEADER_BYTES), (cipher) => {
    try {
      return cipher.decrypt(packet.subarray(HEADER_BYTES));
    } catch {
      return null;
    }
  });
}

/** Derives the packet's key and nonce, lends the cipher to `use`, and zeroes them along with `secret`. */
function withCipher<Result>(
  secret: Uint8Array,
  salt: Uint8Array,
  header: Uint8Array,
  use: (cipher: ReturnType<typeof gcm>) => Result,
): Result {
  const material = hkdf(sha256, secret, salt, concat(LABEL, header), 44);
  try {
    return use(gcm(material.subarray(0, 32), material.subarray(32)));
  } finally {
    zero(secret, material);
  }
}
