/**
 * A group's key: 32 shared bytes, hashed forward each epoch and erased like a leaf of the ratchet.
 * A group's packet carries a capsule of random points, so it looks like any other.
 */
import { sha256 } from '@noble/hashes/sha2.js';
import { utf8, zero } from '../bytes.ts';

const LABEL = utf8('fosam/1 group key');
export const GROUP_ID_BYTES = 16;

/** A key opens its own epoch and every later one. */
export interface GroupKey {
  group: string;
  epoch: number;
  key: Uint8Array;
}

/** A copy moved on to `epoch`, or as it is if it starts later than that. */
export function groupKeyAt(from: GroupKey, epoch: number): GroupKey {
  let key: Uint8Array = from.key.slice();
  for (let at = from.epoch; at < epoch; at++) {
    const next = sha256.create().update(LABEL).update(key).digest();
    zero(key);
    key = next;
  }
  return { group: from.group, epoch: Math.max(from.epoch, epoch), key };
}

/** One group's key, with the later ones that packets have called for. */
export class GroupKeyCache {
  readonly #first: GroupKey;
  readonly #later = new Map<number, GroupKey>();

  constructor(first: GroupKey) {
    this.#first = first;
  }

  /** The key of `epoch`, or the earliest there is if that one is gone. */
  at(epoch: number): GroupKey {
    let key = this.#later.get(epoch);
    if (!key) {
      const nearest = [...this.#later.values()].reduce(
        (a, b) => (b.epoch < epoch && b.epoch > a.epoch ? b : a),
        this.#first,
      );
      key = groupKeyAt(nearest, epoch);
      this.#later.set(epoch, key);
    }
    return key;
  }

  destroy(): void {
    for (const { key } of [this.#first, ...this.#later.values()]) zero(key);
  }
}
