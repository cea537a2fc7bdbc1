/**
 * The one count of a controller's data buffers, shared among its connections. A buffer comes back only when
 * the neighbour has taken its packet, so slow neighbours get few, and some are kept for those who have none.
 */

/** Three windows of the largest chunks in the smallest fragments: only a peer that floods gets here. */
export const MAX_QUEUED_PACKETS = 1_024;
/** Longer than two meetings at the longest interval that we agree to. */
const SLOW_MS = 300;

interface Lane {
  queue: Buffer[];
  /** When each buffer that it holds was lent, the oldest first. */
  lentAt: number[];
  /** The last buffer that it returned had taken long. */
  slow: boolean;
}

export class Buffers {
  readonly #total: number;
  readonly #write: (packet: Buffer) => void;
  /** In the order of their next turn. */
  readonly #lanes = new Map<number, Lane>();

  constructor(total: number, write: (packet: Buffer) => void) {
    this.#total = total;
    this.#write = write;
  }

  open(handle: number): void {
    this.close(handle);
    this.#lanes.set(handle, { queue: [], lentAt: [], slow: false });
  }

  /** The controller frees a lost connection's buffers without reporting them. */
  close(handle: number): void {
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
    if (!lane || count === 0) return;
    lane.slow = this.heldMs(handle) > SLOW_MS;
    lane.lentAt.splice(0, count);
    this.#fill();
  }

  /** For how long the connection has kept its oldest buffer. */
  heldMs(handle: number): number {
    const since = this.#lanes.get(handle)?.lentAt[0];
    return since === undefined ? 0 : performance.now() - since;
  }

  #fill(): void {
    // A lane that is served goes to the back, where this same loop meets it again.
    for (const [handle, lane] of this.#lanes) {
      const [packet] = lane.queue;
      if (!packet || !this.#mayBorrow(lane)) continue;
      lane.queue.shift();
      lane.lentAt.push(performance.now());
      this.#lanes.delete(handle);
      this.#lanes.set(handle, lane);
      this.#write(packet);
    }
  }

  #mayBorrow({ lentAt: { length: held }, slow }: Lane): boolean {
    const lanes = [...this.#lanes.values()];
    const free = this.#total - heldBy(lanes);
    const half = Math.ceil(this.#total / 2);
    if (slow) return free > 0 && held === 0 && heldBy(lanes.filter((lane) => lane.slow)) < half;
    if (held === 0 || lanes.length === 1) return free > 0;
    // Nobody can tell a neighbour that is about to walk away, with its buffers, from one that stays.
    if (held >= half) return false;
    const without = lanes.filter(({ lentAt }) => lentAt.length === 0).length;
    return free > Math.max(Math.min(without, this.#total - half), 1);
  }
}

function heldBy(lanes: Lane[]): number {
  return lanes.reduce((sum, { lentAt }) => sum + lentAt.length, 0);
}
