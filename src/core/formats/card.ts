/**
 * The contact card: all that is needed to write to someone.
 *
 *   version (1) ‖ serial (4) ‖ Ed25519 key (32) ‖ X25519 key (32) ‖ HIBE key (720) ‖
 *   name length (1) ‖ name ‖ Ed25519 signature (64)
 */
import { ed25519, x25519 } from '@noble/curves/ed25519.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { MAX_NAME_BYTES } from '../limits.ts';
import { concat, Reader, toHex, uint, utf8 } from '../util/bytes.ts';
import { Refusal } from '../util/refusal.ts';

export const CARD_VERSION = 1;
export const FINGERPRINT_BYTES = 20;
const HIBE_KEY_BYTES = 720;
const SIGNATURE_BYTES = 64;
const SIGNATURE_LABEL = utf8('fosam/1 card');
const FINGERPRINT_LABEL = utf8('fosam/1 fingerprint');

export interface Card {
  /** Of two cards with one fingerprint, the higher serial replaces the lower. */
  serial: number;
  signingKey: Uint8Array;
  exchangeKey: Uint8Array;
  hibeKey: Uint8Array;
  name: string;
  fingerprint: string;
  bytes: Uint8Array;
}

/** The secrets that last as long as an identity. Neither can decrypt anything. */
export interface LongTermSecrets {
  signing: Uint8Array;
  exchange: Uint8Array;
}

export function issueCard(secrets: LongTermSecrets, fields: Pick<Card, 'serial' | 'hibeKey' | 'name'>): Card {
  const name = encodeName(fields.name);
  const unsigned = concat(
    uint(1, CARD_VERSION),
    uint(4, fields.serial),
    ed25519.getPublicKey(secrets.signing),
    x25519.getPublicKey(secrets.exchange),
    fields.hibeKey,
    uint(1, name.length),
    name,
  );
  return decodeCard(concat(unsigned, ed25519.sign(concat(SIGNATURE_LABEL, unsigned), secrets.signing)));
}

export function encodeName(name: string): Uint8Array {
  const bytes = utf8(name);
  if (bytes.length > MAX_NAME_BYTES) {
    throw new Refusal('nameTooLong', `The name has ${bytes.length} bytes; the limit is ${MAX_NAME_BYTES}.`);
  }
  return bytes;
}

/** Reads the card at the start of `bytes`. This checks its form only: see `checkSignature`. */
export function decodeCard(bytes: Uint8Array): Card {
  const reader = new Reader(Uint8Array.from(bytes), 'card');
  const version = reader.uint(1);
  if (version !== CARD_VERSION) {
    throw new Refusal(
      'cardVersion',
      `The card has version ${version}: it is damaged, or needs a newer FoSAM.`,
    );
  }
  const serial = reader.uint(4);
  const signingKey = reader.bytes(32);
  const exchangeKey = reader.bytes(32);
  const hibeKey = reader.bytes(HIBE_KEY_BYTES);
  const nameLength = reader.uint(1);
  if (nameLength > MAX_NAME_BYTES) throw reader.damaged(`its name is over ${MAX_NAME_BYTES} bytes`);
  const name = reader.text(nameLength);
  reader.bytes(SIGNATURE_BYTES);
  const fingerprint = fingerprintOf(signingKey);
  const whole = Uint8Array.from(bytes.subarray(0, reader.position));
  return { serial, signingKey, exchangeKey, hibeKey, name, fingerprint, bytes: whole };
}

export function checkSignature({ bytes, signingKey }: Card): void {
  const signed = concat(SIGNATURE_LABEL, bytes.subarray(0, -SIGNATURE_BYTES));
  if (!ed25519.verify(bytes.subarray(-SIGNATURE_BYTES), signed, signingKey, { zip215: false })) {
    throw new Refusal('cardAltered', 'The card was altered or is incomplete: its signature does not match.');
  }
}

export function fingerprintOf(signingKey: Uint8Array): string {
  return toHex(sha256(concat(FINGERPRINT_LABEL, signingKey)).subarray(0, FINGERPRINT_BYTES));
}
