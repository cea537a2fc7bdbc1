/**
 * What one neighbour has offered, and what it has been asked for.
 *
 * A request cannot be taken back, so only as many are open as the neighbour answers promptly. The rest
 * wait here, where a faster neighbour can still take them and a newer packet can overtake them.
 */
import { Fifo } from '../util/fifo.ts';
import type { PacketId } from './packet-id.ts';
import { FAR_LINK_MS, PIPELINE_DEPTH, QUEUEING_MS } from './tuning.ts';
import type { Want } from './wants.ts';

/** Packets go in this order: those that came since the link opened, those from before, and the surplus. */
export const FRESH = 0;
export const BACKLOG = 1;
export const LAST = 2;
export type Rank = typeof FRESH | typeof BACKLOG | typeof LAST;

export class Pipeline {
  /** Requests that it has yet to answer, oldest first. */
  asked: Want[] = [];
  /** Those of them that we have yet to send. */
  unsent: PacketId[] = [];
  /** Ids that it announced and we have dealt with, but not yet told it so. */
  settled = 0;
  /** When it last delivered, or else began to owe. */
  deliveredAt: number;
  distrustedUntil = Number.NEGATIVE_INFINITY;

  /** Newest first: on a radio that cannot carry everything, an old packet would expire halfway. */
  #fresh: Want[] = [];
  readonly #backlog = new Fifo<Want>();
  #surplus: Want[] = [];
  #waiting = 0;
  #depth: number = PIPELINE_DEPTH.first;
  #quickestMs = FAR_LINK_MS;

  constructor(now: number) {
    this.deliveredAt = now;
  }

  get waiting(): number {
    return this.#waiting;
  }

  offer(want: Want, rank: Rank): void {
    (rank === FRESH ? this.#fresh : rank === BACKLOG ? this.#backlog : this.#surplus).push(want);
    this.#waiting++;
  }

  /** The most urgent offer, if there is room to ask for it. */
  next(): Want | undefined {
    if (this.#waiting === 0 || this.asked.length >= this.#depth) return undefined;
    this.#waiting--;
    this.settled++;
    return this.#fresh.pop() ?? this.#backlog.shift() ?? this.#surplus.pop();
  }

  /** Settles every offer but those to `keep`. */
  retain(keep: (want: Want) => boolean): void {
    const before = this.waiting;
    if (before === 0) return;
    this.#fresh = this.#fresh.filter(keep);
    this.#backlog.retain(keep);
    this.#surplus = this.#surplus.filter(keep);
    this.#waiting = this.#fresh.length + this.#backlog.length + this.#surplus.length;
    this.settled += before - this.waiting;
  }

  /** The depth doubles with each round trip, until answers begin to queue. */
  answeredIn(ms: number): void {
    this.#quickestMs = Math.min(this.#quickestMs, ms);
    if (ms > this.#quickestMs + QUEUEING_MS) this.#depth = Math.max(this.#depth - 1, PIPELINE_DEPTH.least);
    else if (this.waiting > 0) this.#depth = Math.min(this.#depth + 1, PIPELINE_DEPTH.most);
  }
}
