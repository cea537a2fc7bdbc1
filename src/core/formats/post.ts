/**
 * What a group's packet holds. Every member has the group's key, so only a signature can show who wrote it.
 * Unlike a letter, a post is therefore proof that a member could show to others.
 *
 *   author's Ed25519 key (32) ‖ body length (2) ‖ body ‖ signature (64)
 */
import { ed25519 } from '@noble/curves/ed25519.js';
import { concat, fromHex, Reader, uint, utf8 } from '../util/bytes.ts';
import { Refusal } from '../util/refusal.ts';
import { fingerprintOf } from './card.ts';

const LABEL = utf8('fosam/1 post');
export const POST_OVERHEAD_BYTES = 32 + 2 + 64;

export interface Post {
  group: string;
  /** The fingerprint of the key that signed it. */
  author: string;
  body: Uint8Array;
}

export function writePost(
  header: Uint8Array,
  { group, body }: Omit<Post, 'author'>,
  author: { signingKey: Uint8Array; secret: Uint8Array },
): Uint8Array {
  const unsigned = concat(author.signingKey, uint(2, body.length), body);
  return concat(unsigned, ed25519.sign(concat(LABEL, fromHex(group), header, unsigned), author.secret));
}

export function readPost(header: Uint8Array, group: string, plaintext: Uint8Array): Post {
  const reader = new Reader(plaintext, 'post');
  const signingKey = reader.bytes(32);
  const body = reader.bytes(reader.uint(2));
  const signed = concat(LABEL, fromHex(group), header, plaintext.subarray(0, reader.position));
  if (!ed25519.verify(reader.bytes(64), signed, signingKey, { zip215: false })) throw forgedSender();
  return { group, author: fingerprintOf(signingKey), body };
}

export function forgedSender(): Refusal {
  return new Refusal('forgedSender', 'The packet was not written by the sender that it names.');
}
