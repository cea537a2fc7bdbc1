/**
 * Packets that wait for a trial decryption. Links take turns, and the surplus lane waits for the normal
 * one, so junk from one neighbour cannot hold up the rest. It keeps ids only: the store bounds the bytes.
 */

import { LANES, type Lane } from '../mesh/frames.ts';
import type { PacketId } from '../mesh/packet-id.ts';
import { Fifo } from '../util/fifo.ts';

export class TrialQueue {
  readonly #lanes = [new Map<number, Fifo<PacketId>>(), new Map<number, Fifo<PacketId>>()] as const;
  #length = 0;

  get length(): number {
    return this.#length;
  }

  push(id: PacketId, link: number, lane: Lane): void {
    const queue = this.#lanes[lane].get(link) ?? new Fifo();
    queue.push(id);
    this.#lanes[lane].set(link, queue);
    this.#length++;
  }

  shift(): PacketId | undefined {
    for (const lane of LANES) {
      const queues = this.#lanes[lane];
      for (const [link, queue] of queues) {
        const id = queue.shift();
        // A Map keeps the order of insertion, so this sends the link to the back.
        queues.delete(link);
        if (queue.length > 0) queues.set(link, queue);
        if (id === undefined) continue;
        this.#length--;
        return id;
      }
    }
    return undefined;
  }

  retain(keep: (id: PacketId) => boolean): void {
    this.#length = 0;
    for (const queue of this.#lanes.flatMap((queues) => [...queues.values()])) {
      queue.retain(keep);
      this.#length += queue.length;
    }
  }
}
