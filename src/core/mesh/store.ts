/**
 * The packets that a node holds, and the order in which it announces them.
 *
 * Each lane has one log, which every link reads at its own pace; a new neighbour starts at its end.
 * Packets enter the log in batches, sorted by id, so its order does not show which are the node's own.
 */
import { Evicted } from './evicted.ts';
import { FRAME_HEADER_BYTES, LANES, type Lane, NORMAL, SURPLUS } from './frames.ts';
import { IdIndex } from './id-index.ts';
import type { Link } from './link.ts';
import { TENURE_MS } from './link-slots.ts';
import { epochOfId, type PacketId } from './packet-id.ts';
import { type Charged, Shares, type Source } from './shares.ts';
import { BOOKKEEPING_BYTES, NEARLY_FULL } from './tuning.ts';

export interface Held extends Charged {
  id: PacketId;
  /** The packet in its frame, ready to pass on. Null once it has been removed. */
  frame: Uint8Array | null;
  /** Neighbours known to have it, to which it is not announced. */
  holders: readonly Link[];
  /** Its place in the log, once it has one. */
  place: number;
}

export type Arrival = Pick<Held, 'id' | 'lane' | 'holders'> & { frame: Uint8Array; source: Source };

const NOBODY: readonly Link[] = [];

export class PacketStore {
  limit: number;
  /** What is in the logs. A packet whose batch is still open must not show in a fingerprint either. */
  readonly index = new IdIndex();
  readonly #held = new Map<PacketId, Held>();
  readonly #logs: [Held[], Held[]] = [[], []];
  readonly #shares = new Shares<Held>();
  readonly #evicted = new Evicted();
  #batch: Held[] = [];
  #nextPlace = 0;
  #bytes = 0;
  #removed = 0;

  constructor(limit: number) {
    this.limit = limit;
  }

  get count(): number {
    return this.#held.size;
  }

  get bytes(): number {
    return this.#bytes;
  }

  get nearlyFull(): boolean {
    return this.#bytes > NEARLY_FULL * this.limit;
  }

  get nextPlace(): number {
    return this.#nextPlace;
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

  /** Whether a packet offered in `lane` would only be evicted again. */
  refuses(id: PacketId, lane: Lane): boolean {
    return this.nearlyFull && this.#evicted.bars(id, lane);
  }

  /** Returns how many packets were evicted to make room. */
  add({ id, frame, lane, holders, source }: Arrival, now: number): number {
    const bytes = frame.length - FRAME_HEADER_BYTES + BOOKKEEPING_BYTES;
    const account = this.#shares.accountOf(source, now);
    const held: Held = { id, frame, lane, holders, place: Number.POSITIVE_INFINITY, bytes, account };
    this.#held.set(id, held);
    this.#batch.push(held);
    this.#shares.charge(held);
    this.#bytes += bytes;
    let evicted = 0;
    for (; this.#bytes > this.limit; evicted++) this.#evictOne(now);
    return evicted;
  }

  remove(held: Held): void {
    this.#bytes -= held.bytes;
    this.#shares.refund(held);
    held.frame = null;
    if (Number.isFinite(held.place)) this.index.remove(held);
    this.#held.delete(held.id);
    if (++this.#removed > this.#held.size + 1024) this.#compact();
  }

  expire(oldestEpoch: number): void {
    for (const held of this.#held.values()) {
      if (epochOfId(held.id) < oldestEpoch) this.remove(held);
      else if (held.holders !== NOBODY) forgetSpentHolders(held);
    }
    this.#compact();
  }

  onLinkClosed(link: Link, now: number): void {
    if (now - link.openedAt < TENURE_MS) this.#shares.poolVisit(link);
  }

  /** Moves the packets that came since the last call into the log. */
  closeBatch(): void {
    for (const held of this.#batch.sort((a, b) => (a.id < b.id ? -1 : 1))) {
      if (!held.frame) continue;
      held.place = this.#nextPlace++;
      this.index.add(held);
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
    if (link.caughtUpAt === this.#nextPlace) return false;
    if (this.#isAhead(link, lane)) return true;
    if (!this.#isAhead(link, lane === NORMAL ? SURPLUS : NORMAL)) link.caughtUpAt = this.#nextPlace;
    return false;
  }

  #isAhead(link: Link, lane: Lane): boolean {
    const log = this.#logs[lane];
    return log.length > 0 && (log[log.length - 1] as Held).place >= link.cursors[lane];
  }

  #evictOne(now: number): void {
    const victim = this.#shares.victim(this.limit, now);
    if (!victim) throw new Error('The store is over its limit, yet holds nothing.');
    this.#evicted.add(victim.id, victim.lane);
    this.remove(victim);
  }

  #compact(): void {
    for (const lane of LANES) this.#logs[lane] = this.#logs[lane].filter((held) => held.frame !== null);
    this.index.compact();
    this.#shares.compact();
    this.#removed = 0;
  }
}

/** Whether `link` could yet be told of the packet, from the log or from its backlog. */
export function mayBeTold(link: Link, { place, lane }: Held): boolean {
  return !link.closed && (place >= link.cursors[lane] || place < link.firstPlace);
}

/** A list of holders is a third of a packet's bookkeeping, and matters only until the packet has been passed on. */
function forgetSpentHolders(held: Held): void {
  const holders = held.holders.filter((link) => mayBeTold(link, held));
  held.holders = holders.length > 0 ? holders : NOBODY;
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
