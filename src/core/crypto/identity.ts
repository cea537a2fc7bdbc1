/** Everything secret about a user, as the vault stores it. */
import { concat, Reader, uint } from '../bytes.ts';
import { type Card, decodeCard, type IdentitySecrets } from './card.ts';
import type { Ratchet } from './ratchet.ts';

export interface Identity {
  card: Card;
  secrets: IdentitySecrets;
  ratchet: Ratchet;
  /** The latest system time that the profile has believed; see `planErasure`. */
  lastSeen: number;
}

export function encodeIdentity({ card, secrets, ratchet, lastSeen }: Identity): Uint8Array {
  const head = [
    uint(6, Math.max(Math.round(lastSeen), 0)),
    uint(4, ratchet.oldest),
    uint(2, card.bytes.length),
  ];
  return concat(...head, card.bytes, secrets.signing, secrets.exchange, ratchet.keys);
}

/** The secrets in the result are views of `bytes`. */
export function decodeIdentity(bytes: Uint8Array): Identity {
  const reader = new Reader(bytes, 'vault');
  const lastSeen = reader.uint(6);
  const oldest = reader.uint(4);
  const card = decodeCard(reader.bytes(reader.uint(2)));
  const secrets = { signing: reader.bytes(32), exchange: reader.bytes(32) };
  return { card, secrets, ratchet: { oldest, keys: reader.bytes(reader.remaining) }, lastSeen };
}
