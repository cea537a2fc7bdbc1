/**
 * What an envelope holds: a body, and who wrote it.
 *
 * The author's tag is a MAC under a key that only author and recipient can compute. So the recipient
 * knows who wrote the letter and cannot prove it to anyone else. The tag covers the packet's header and
 * its key names both parties in order, so a letter cannot be resealed, redirected or reflected.
 */
import { x25519 } from '@noble/curves/ed25519.js';
import { hkdf } from '@noble/hashes/hkdf.js';
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concat, fromHex, Reader, toHex, uint, utf8, zero } from '../util/bytes.ts';
import { Refusal } from '../util/refusal.ts';
import { type Card, decodeCard, FINGERPRINT_BYTES } from './card.ts';

const LABEL = utf8('fosam/1 author');
const TAG_BYTES = 16;

/** How the author appears, in the order of their codes on the wire. */
const BYLINES = ['anonymous', 'fingerprint', 'card'] as const;
export type Byline = (typeof BYLINES)[number];

/** A claim of authorship. It means nothing until its tag has been checked. */
export interface UnverifiedSender {
  fingerprint: string;
  card: Card | null;
  /** The bytes that `tag` vouches for. */
  covered: Uint8Array;
  tag: Uint8Array;
}

export interface Letter {
  claim: UnverifiedSender | null;
  body: Uint8Array;
}

/** The key under which `author` writes to `recipient`. Each passes its own secret and the other's card. */
export function authorKey(secret: Uint8Array, other: Card, author: Card, recipient: Card): Uint8Array {
  const shared = agree(secret, other.exchangeKey);
  const parties = fromHex(author.fingerprint + recipient.fingerprint);
  const key = hkdf(sha256, shared, undefined, concat(LABEL, parties), 32);
  zero(shared);
  return key;
}

/** X25519 throws on a key of small order, with which the shared secret would be known to all. */
function agree(secret: Uint8Array, publicKey: Uint8Array): Uint8Array {
  try {
    return x25519.getSharedSecret(secret, publicKey);
  } catch {
    throw new Refusal('cardDamaged', 'The card holds an invalid key.');
  }
}

export function authorTag(key: Uint8Array, covered: Uint8Array): Uint8Array {
  return hmac(sha256, key, covered).slice(0, TAG_BYTES);
}

export function writeLetter(
  header: Uint8Array,
  body: Uint8Array,
  author: { byline: Byline; card: Card; key: Uint8Array },
): Uint8Array {
  const untagged = concat(encodeByline(author.byline, author.card), uint(2, body.length), body);
  if (author.byline === 'anonymous') return untagged;
  return concat(untagged, authorTag(author.key, concat(header, untagged)));
}

export function readLetter(header: Uint8Array, plaintext: Uint8Array): Letter {
  const reader = new Reader(plaintext, 'letter');
  const byline = BYLINES[reader.uint(1)];
  if (!byline) throw reader.damaged('its byline is of an unknown kind');
  if (byline === 'anonymous') return { claim: null, body: reader.bytes(reader.uint(2)) };

  const card = byline === 'card' ? decodeCard(reader.bytes(reader.uint(2))) : null;
  const fingerprint = card?.fingerprint ?? toHex(reader.bytes(FINGERPRINT_BYTES));
  const body = reader.bytes(reader.uint(2));
  const covered = concat(header, plaintext.subarray(0, reader.position));
  return { claim: { fingerprint, card, covered, tag: reader.bytes(TAG_BYTES) }, body };
}

/** How much longer a letter is than its body. */
export function letterOverhead(byline: Byline, card: Card): number {
  return encodeByline(byline, card).length + 2 + (byline === 'anonymous' ? 0 : TAG_BYTES);
}

function encodeByline(byline: Byline, card: Card): Uint8Array {
  const code = uint(1, BYLINES.indexOf(byline));
  if (byline === 'card') return concat(code, uint(2, card.bytes.length), card.bytes);
  return byline === 'fingerprint' ? concat(code, fromHex(card.fingerprint)) : code;
}
