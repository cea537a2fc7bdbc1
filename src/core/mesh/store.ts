/**
 * The packets that a node holds, and the order in which it announces them.
 *
 * Each lane has one log, which every link reads at its own pace; a new neighbour starts at the beginning.
 * Packets enter the log in batches, sorted by id, so its order does not show which are the node's own.
 */
import { Fifo } from '../util/fifo.ts';
import { FRAME_HEADER_BYTES, LANES, type Lane, NORMAL, SURPLUS } from './frames.ts';
import type { Link } from './link.ts';
import { epochOfId, type PacketId } from './packet-id.ts';
import { BOOKKEEPING_BYTES, EVICTED_GENERATION } from './tuning.ts';

export interface Held {
  id: PacketId;
  /** The packet in its frame, ready to pass on. Null once it has been removed. */
  frame: Uint8Array | null;
  lane: Lane;
  /** Neighbours known to have it, to which it is not announced. */
  holders: Link[];
  /** Its place in the log, once it has one. */
  place: number;
  share: Share;
}

/** What one source brought. */
class Share {
  bytes = 0;
  readonly lanes: [Fifo<Held>, Fifo<Held>] = [new Fifo(), new Fifo()];
}

export class PacketStore {
  limit: number;
  readonly #held = new Map<PacketId, Held>();
  readonly #logs: [Held[], Held[]] = [[], []];
  readonly #shares = new Map<Link | 'own' | 'departed', Share>();
  #batch: Held[] = [];
  #nextPlace = 0;
  #bytes = 0;
  #removed = 0;
  #evicted = [new Set<PacketId>(), new Set<PacketId>()] as const;

  constructor(limit: number) {
    this.limit = limit;
  }

  get count(): number {
    return this.#held.size;
  }

  get bytes(): number {
    return this.#bytes;
  }

  get hasBatch(): boolean {
    return this.#batch.length > 0;
  }

  get(id: PacketId): Held | undefined {
    return this.#held.get(id);
  }

  all(): Iterable<Held> {
    return this.#held.values();
  }

  wasEvicted(id: PacketId): boolean {
    return this.#evicted[0].has(id) || this.#evicted[1].has(id);
  }

  /** Returns how many packets were evicted to make room. */
  add(id: PacketId, frame: Uint8Array, lane: Lane, source: Link | 'own', holders: Link[]): number {
    const held: Held = {
      id,
      frame,
      lane,
      holders,
      place: Number.POSITIVE_INFINITY,
      share: this.#share(source),
    };
    this.#held.set(id, held);
    this.#batch.push(held);
    this.#charge(held, held.share);
    this.#bytes += sizeOf(held);
    let evicted = 0;
    for (; this.#bytes > this.limit; evicted++) this.#evictOne();
    return evicted;
  }

  remove(held: Held): void {
    this.#bytes -= sizeOf(held);
    held.share.bytes -= sizeOf(held);
    held.frame = null;
    this.#held.delete(held.id);
    if (++this.#removed > this.#held.size + 1024) this.#compact();
  }

  expire(oldestEpoch: number): void {
    for (const held of this.#held.values()) if (epochOfId(held.id) < oldestEpoch) this.remove(held);
    this.#compact();
  }

  /** Neighbours that left share one account, or a flooder could start a new one with each reconnection. */
  onLinkClosed(link: Link): void {
    const share = this.#shares.get(link);
    this.#shares.delete(link);
    for (const queue of share?.lanes ?? []) {
      for (let held = queue.shift(); held; held = queue.shift()) {
        if (held.frame) this.#charge(held, this.#share('departed'));
      }
    }
  }

  /** Moves the packets that came since the last call into the log. */
  closeBatch(): void {
    for (const held of this.#batch.sort((a, b) => (a.id < b.id ? -1 : 1))) {
      held.place = this.#nextPlace++;
      this.#logs[held.lane].push(held);
    }
    this.#batch = [];
  }

  /** Up to `most` ids that `link` has yet to hear of; moves its cursor past them. */
  takeUnannounced(link: Link, lane: Lane, most: number): PacketId[] {
    const log = this.#logs[lane];
    const ids: PacketId[] = [];
    for (
      let i = indexOfPlace(log, link.cursors[lane], this.#nextPlace);
      i < log.length && ids.length < most;
      i++
    ) {
      const held = log[i] as Held;
      link.cursors[lane] = held.place + 1;
      if (held.frame && !held.holders.includes(link)) ids.push(held.id);
    }
    return ids;
  }

  hasUnannounced(link: Link, lane: Lane): boolean {
    const log = this.#logs[lane];
    return log.length > 0 && (log[log.length - 1] as Held).place >= link.cursors[lane];
  }

  #share(source: Link | 'own' | 'departed'): Share {
    const share = this.#shares.get(source) ?? new Share();
    this.#shares.set(source, share);
    return share;
  }

  #charge(held: Held, share: Share): void {
    held.share = share;
    share.bytes += sizeOf(held);
    share.lanes[held.lane].push(held);
  }

  /** The source that brought the most loses its oldest packet, surplus first. */
  #evictOne(): void {
    let largest = this.#share('own');
    for (const share of this.#shares.values()) if (share.bytes > largest.bytes) largest = share;
    let victim: Held | undefined;
    do victim = largest.lanes[SURPLUS].shift() ?? largest.lanes[NORMAL].shift();
    while (victim && !victim.frame);
    if (!victim) throw new Error('The store is over its limit, yet holds nothing.');
    if (this.#evicted[0].size >= EVICTED_GENERATION) this.#evicted = [new Set(), this.#evicted[0]];
    this.#evicted[0].add(victim.id);
    this.remove(victim);
  }

  #compact(): void {
    const alive = (held: Held): boolean => held.frame !== null;
    for (const lane of LANES) {
      this.#logs[lane] = this.#logs[lane].filter(alive);
      for (const share of this.#shares.values()) share.lanes[lane].retain(alive);
    }
    this.#removed = 0;
  }
}

function sizeOf(held: Held): number {
  return held.frame ? held.frame.length - FRAME_HEADER_BYTES + BOOKKEEPING_BYTES : 0;
}

/** The index of the first entry at or after `place`. */
function indexOfPlace(log: Held[], place: number, nextPlace: number): number {
  // No two entries share a place, so a link that keeps up searches only the last few.
  let low = Math.max(log.length - (nextPlace - place), 0);
  for (let high = log.length; low < high; ) {
    const middle = (low + high) >> 1;
    if ((log[middle] as Held).place < place) low = middle + 1;
    else high = middle;
  }
  return low;
}
