/**
 * The packets from before a link opened that are still to be listed on it. Ranges are read only as the link
 * takes their ids, earliest epoch first, since those packets have the least time left.
 */
import { Fifo } from '../util/fifo.ts';
import type { Lane } from './frames.ts';
import type { IdIndex } from './id-index.ts';
import type { Link } from './link.ts';
import type { PacketId } from './packet-id.ts';
import type { Range } from './ranges.ts';
import type { Held } from './store.ts';

interface Queue {
  ranges: Fifo<Range>;
  current: Iterator<Held, undefined> | undefined;
}

export class Backlog {
  readonly #index: IdIndex;
  readonly #link: Link;
  /** Each lane goes through the ranges by itself, so that no surplus stands before a normal packet. */
  readonly #queues: [Queue, Queue] = [
    { ranges: new Fifo(), current: undefined },
    { ranges: new Fifo(), current: undefined },
  ];

  constructor(index: IdIndex, link: Link) {
    this.#index = index;
    this.#link = link;
  }

  add(range: Range): void {
    for (const { ranges } of this.#queues) ranges.push(range);
  }

  has(lane: Lane): boolean {
    return this.#queues[lane].current !== undefined || this.#queues[lane].ranges.length > 0;
  }

  /** Up to `most` ids that the neighbour is not known to hold. */
  take(lane: Lane, most: number): PacketId[] {
    const queue = this.#queues[lane];
    const ids: PacketId[] = [];
    while (ids.length < most && this.has(lane)) {
      queue.current ??= this.#index.within(queue.ranges.shift() as Range);
      const held = queue.current.next().value;
      if (!held) queue.current = undefined;
      else if (held.lane === lane && this.#isOwed(held)) ids.push(held.id);
    }
    return ids;
  }

  #isOwed({ frame, place, holders }: Held): boolean {
    return frame !== null && place < this.#link.firstPlace && !holders.includes(this.#link);
  }
}
