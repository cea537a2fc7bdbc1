/**
 * FS.Encrypt and FS.Decrypt: a HIBE capsule for the target epoch, then AES-256-GCM under its secret.
 * A group's packet and a dummy have the same form, with a capsule of random points.
 */
import { gcm } from '@noble/ciphers/aes.js';
import { hkdf } from '@noble/hashes/hkdf.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concat, fromHex, utf8, zero } from '../bytes.ts';
import type { Random } from '../random.ts';
import { withSecrets } from './group.ts';
import type { GroupKey } from './group-key.ts';
import { decapsulate, encapsulate, type LeafLines, type PublicKey, randomCapsule } from './hibe.ts';
import { capsuleOf, encodeHeader, HEADER_BYTES, paddedLength, SMALLEST_PACKET_BYTES } from './packet.ts';
import { identityOf, leafOf } from './tree.ts';

const LABEL = utf8('fosam/1 packet');

export interface Recipient {
  publicKey: PublicKey;
  /** SHA-256 of the encoded public key. It ties the packet's key to this recipient. */
  keyHash: Uint8Array;
}

/** Writes the plaintext once the header is known, so that its author can vouch for both. */
export type Write = (header: Uint8Array) => Uint8Array;

/** FS.Encrypt. */
export function fsEncrypt(recipient: Recipient, epoch: number, write: Write, random: Random): Uint8Array {
  const id = identityOf(leafOf(epoch));
  const { capsule, K } = withSecrets(() => encapsulate(recipient.publicKey, id, random));
  const packet = encrypt(K, recipient.keyHash, encodeHeader(epoch, capsule), write);
  zero(K);
  return packet;
}

/** FS.Decrypt: the padded plaintext, or null if the packet is someone else's. */
export function fsDecrypt(leaf: LeafLines, keyHash: Uint8Array, packet: Uint8Array): Uint8Array | null {
  const K = withSecrets(() => decapsulate(leaf, capsuleOf(packet)));
  const plaintext = decrypt(K, keyHash, packet);
  zero(K);
  return plaintext;
}

export function groupEncrypt({ group, epoch, key }: GroupKey, write: Write, random: Random): Uint8Array {
  return encrypt(key, fromHex(group), randomHeader(epoch, random), write);
}

export function groupDecrypt({ group, key }: GroupKey, packet: Uint8Array): Uint8Array | null {
  return decrypt(key, fromHex(group), packet);
}

export function dummyPacket(epoch: number, random: Random): Uint8Array {
  return concat(randomHeader(epoch, random), random(SMALLEST_PACKET_BYTES - HEADER_BYTES));
}

/** Whoever found the capsule's scalars could tell it from a real one, so they too are secrets. */
function randomHeader(epoch: number, random: Random): Uint8Array {
  return encodeHeader(
    epoch,
    withSecrets(() => randomCapsule(random)),
  );
}

function encrypt(secret: Uint8Array, salt: Uint8Array, header: Uint8Array, write: Write): Uint8Array {
  const plaintext = write(header);
  const padded = new Uint8Array(paddedLength(plaintext.length));
  padded.set(plaintext);
  const ciphertext = withCipher(secret, salt, header, (cipher) => cipher.encrypt(padded));
  zero(plaintext, padded);
  return concat(header, ciphertext);
}

function decrypt(secret: Uint8Array, salt: Uint8Array, packet: Uint8Array): Uint8Array | null {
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
  use: (cipher: ReturnType<typeof gcm>) => Result,
): Result {
  const material = hkdf(sha256, secret, salt, concat(LABEL, header), 44);
  try {
    return use(gcm(material.subarray(0, 32), material.subarray(32)));
  } finally {
    zero(material);
  }
}
