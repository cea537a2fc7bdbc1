/**
 * A group's key: 32 shared bytes, hashed forward each epoch and erased like a leaf of the ratchet.
 * A group's packet carries a capsule of random points, so it looks like any other.
 */
import { sha256 } from '@noble/hashes/sha2.js';
import { MAX_EPOCHS_AHEAD } from '../clock/epoch.ts';
import type { GroupKey } from '../formats/invitation.ts';
import { equalBytes, fromHex, pinnedCopy, utf8, zero } from '../util/bytes.ts';
import type { Random } from '../util/random.ts';
import { decrypt, encrypt, type Write } from './aead.ts';
import { randomHeader } from './dummy.ts';

const LABEL = utf8('fosam/1 group key');

/** A copy moved on to `epoch`, or as it is if it starts later than that. */
export function groupKeyAt(from: GroupKey, epoch: number): GroupKey {
  const key = pinnedCopy(from.key);
  for (let at = from.epoch; at < epoch; at++) {
    const hash = sha256.create().update(LABEL).update(key);
    hash.digestInto(key);
    hash.destroy();
  }
  return { group: from.group, epoch: Math.max(from.epoch, epoch), key };
}

/** Whether one key leads to the other. Keys that only a wrong clock can have put so far apart are not compared. */
export function compareChains(a: GroupKey, b: GroupKey): 'same' | 'different' | 'unknown' {
  const [earlier, later] = a.epoch <= b.epoch ? [a, b] : [b, a];
  if (later.epoch - earlier.epoch > 2 * MAX_EPOCHS_AHEAD) return 'unknown';
  const { key } = groupKeyAt(earlier, later.epoch);
  const same = equalBytes(key, later.key);
  zero(key);
  return same ? 'same' : 'different';
}

export function groupEncrypt({ group, epoch, key }: GroupKey, write: Write, random: Random): Uint8Array {
  return encrypt(key, fromHex(group), randomHeader(epoch, random), write);
}

export function groupDecrypt({ group, key }: GroupKey, packet: Uint8Array): Uint8Array | null {
  return decrypt(key, fromHex(group), packet);
}

/** One group's key, with the later ones that packets have called for. */
export class GroupKeyCache {
  readonly #first: GroupKey;
  readonly later = new Map<number, GroupKey>();

  constructor(first: GroupKey) {
    this.#first = first;
  }

  /** The key of `epoch`, or the earliest there is if that one is gone. */
  at(epoch: number): GroupKey {
    let key = this.later.get(epoch);
    if (!key) {
      const nearest = [...this.later.values()].reduce(
        (a, b) => (b.epoch < epoch && b.epoch > a.epoch ? b : a),
        this.#first,
      );
      key = groupKeyAt(nearest, epoch);
      this.later.set(epoch, key);
    }
    return key;
  }

  destroy(): void {
    for (const { key } of [this.#first, ...this.later.values()]) zero(key);
  }
}
