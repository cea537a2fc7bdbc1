/**
 * The announced packets in the order of their ids, for reconciliation. An epoch is sorted and hashed only
 * when it is asked for, and the result serves every link until the epoch changes.
 */
import { sha256 } from '@noble/hashes/sha2.js';
import { concat } from '../util/bytes.ts';
import { epochOfId, ID_BYTES, writeId } from './packet-id.ts';
import { EPOCH_DIGITS, endOf, epochsOf, positionOf, type Range } from './ranges.ts';
import type { Held } from './store.ts';

interface Epoch {
  /** Those that were removed stay here until `compact`. */
  packets: Held[];
  count: number;
  sorted: boolean;
  digest: Uint8Array | undefined;
}

export class IdIndex {
  readonly #epochs = new Map<number, Epoch>();

  add(held: Held): void {
    let epoch = this.#epochs.get(epochOfId(held.id));
    if (!epoch) {
      epoch = { packets: [], count: 0, sorted: false, digest: undefined };
      this.#epochs.set(epochOfId(held.id), epoch);
    }
    epoch.packets.push(held);
    epoch.count++;
    epoch.sorted = false;
    epoch.digest = undefined;
  }

  remove(held: Held): void {
    const epoch = this.#epochs.get(epochOfId(held.id)) as Epoch;
    epoch.digest = undefined;
    if (--epoch.count === 0) this.#epochs.delete(epochOfId(held.id));
  }

  compact(): void {
    for (const epoch of this.#epochs.values()) {
      if (epoch.count < epoch.packets.length) epoch.packets = epoch.packets.filter(isHeld);
    }
  }

  /** The packets of `range` in order. It copies one epoch at a time, so the store may change meanwhile. */
  *within(range: Range): Generator<Held, undefined> {
    for (const epoch of this.#epochsIn(range)) yield* slice(epoch, range);
  }

  /** How many packets `range` holds, and what stands for them: their ids or, for whole epochs, each one's digest. */
  contents(range: Range): { count: number; bytes: Uint8Array } {
    const epochs = this.#epochsIn(range);
    if (range.digits > EPOCH_DIGITS) {
      const packets = epochs[0] ? slice(epochs[0], range) : [];
      return { count: packets.length, bytes: idsOf(packets) };
    }
    for (const epoch of epochs) epoch.digest ??= sha256(idsOf(slice(epoch, range)));
    return {
      count: epochs.reduce((sum, { count }) => sum + count, 0),
      bytes: concat(...epochs.map(({ digest }) => digest as Uint8Array)),
    };
  }

  #epochsIn(range: Range): Epoch[] {
    const { first, last } = epochsOf(range);
    const numbers =
      first === last ? [first] : [...this.#epochs.keys()].filter((n) => n >= first && n <= last);
    return numbers.sort((a, b) => a - b).flatMap((number) => this.#epochs.get(number) ?? []);
  }
}

function slice(epoch: Epoch, range: Range): Held[] {
  const { packets } = epoch;
  if (!epoch.sorted) packets.sort((a, b) => (a.id < b.id ? -1 : 1));
  epoch.sorted = true;
  return packets.slice(indexAt(packets, range.start), indexAt(packets, endOf(range))).filter(isHeld);
}

/** The index of the first packet at or after `position`. */
function indexAt(sorted: Held[], position: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (positionOf((sorted[middle] as Held).id) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

function idsOf(packets: Held[]): Uint8Array {
  const bytes = new Uint8Array(packets.length * ID_BYTES);
  for (let i = 0; i < packets.length; i++) writeId((packets[i] as Held).id, bytes, i * ID_BYTES);
  return bytes;
}

function isHeld({ frame }: Held): boolean {
  return frame !== null;
}
