/** Everything secret about a user, as the vault stores it. */

import { type Card, decodeCard, type LongTermSecrets } from '../formats/card.ts';
import { GROUP_ID_BYTES, type GroupKey } from '../formats/invitation.ts';
import { concat, fromHex, Reader, toHex, uint } from '../util/bytes.ts';
import type { Ratchet } from './forward-secure.ts';

export interface SecretState {
  card: Card;
  secrets: LongTermSecrets;
  ratchet: Ratchet;
  groupKeys: GroupKey[];
  /** The latest system time that the profile has believed; see `planErasure`. */
  lastSeen: number;
}

export function encodeSecretState({ card, secrets, ratchet, groupKeys, lastSeen }: SecretState): Uint8Array {
  return concat(
    uint(6, Math.max(Math.round(lastSeen), 0)),
    uint(2, card.bytes.length),
    card.bytes,
    secrets.signing,
    secrets.exchange,
    uint(2, groupKeys.length),
    ...groupKeys.flatMap(({ group, epoch, key }) => [fromHex(group), uint(4, epoch), key]),
    uint(4, ratchet.oldest),
    ratchet.keys,
  );
}

/** The secrets in the result are views of `bytes`. */
export function decodeSecretState(bytes: Uint8Array): SecretState {
  const reader = new Reader(bytes, 'vault');
  const lastSeen = reader.uint(6);
  const card = decodeCard(reader.bytes(reader.uint(2)));
  const secrets = { signing: reader.bytes(32), exchange: reader.bytes(32) };
  const groupKeys = Array.from({ length: reader.uint(2) }, () => ({
    group: toHex(reader.bytes(GROUP_ID_BYTES)),
    epoch: reader.uint(4),
    key: reader.bytes(32),
  }));
  const ratchet = { oldest: reader.uint(4), keys: reader.bytes(reader.remaining) };
  return { card, secrets, ratchet, groupKeys, lastSeen };
}
