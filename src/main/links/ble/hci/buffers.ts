/** The one count of a controller's data buffers, shared in turn among its connections. */

/** Several windows of the largest chunks in the smallest fragments: only a peer that floods gets here. */
export const MAX_QUEUED_PACKETS = 512;

interface Lane {
  queue: Buffer[];
  inController: number;
}

export class Buffers {
  readonly #total: number;
  readonly #write: (packet: Buffer) => void;
  /** In the order of their next turn. */
  readonly #lanes = new Map<number, Lane>();
  #free: number;

  constructor(total: number, write: (packet: Buffer) => void) {
    this.#total = total;
    this.#free = total;
    this.#write = write;
  }

  open(handle: number): void {
    this.close(handle);
    this.#lanes.set(handle, { queue: [], inController: 0 });
  }

  /** The controller frees a lost connection's buffers without reporting them. */
  close(handle: number): void {
    this.#free += this.#lanes.get(handle)?.inController ?? 0;
    this.#lanes.delete(handle);
    this.#fill();
  }

  /** False if the packet had to be dropped. */
  enqueue(handle: number, packet: Buffer): boolean {
    const lane = this.#lanes.get(handle);
    if (!lane || lane.queue.length >= MAX_QUEUED_PACKETS) return false;
    lane.queue.push(packet);
    this.#fill();
    return true;
  }

  complete(handle: number, count: number): void {
    const lane = this.#lanes.get(handle);
    if (!lane) return;
    const freed = Math.min(count, lane.inController);
    lane.inController -= freed;
    this.#free += freed;
    this.#fill();
  }

  #fill(): void {
    // A neighbour that has walked away keeps its buffers until it times out, so none may have them all.
    const share = Math.ceil(this.#total / 2);
    // A lane that is served goes to the back, where this same loop meets it again.
    for (const [handle, lane] of this.#lanes) {
      if (this.#free === 0) return;
      const packet = lane.inController < share && lane.queue.shift();
      if (!packet) continue;
      this.#free--;
      lane.inController++;
      this.#lanes.delete(handle);
      this.#lanes.set(handle, lane);
      this.#write(packet);
    }
  }
}
