/**
 * Packets that a full store let go. Fetching each again at every offer would never end; refusing each for
 * good would let a flooder bar a packet by wrapping it in junk. So an offer in the normal lane is taken
 * until the packet has been evicted from that lane twice.
 */
import { type Lane, NORMAL } from './frames.ts';
import type { PacketId } from './packet-id.ts';
import { EVICTED_GENERATION } from './tuning.ts';

export class Evicted {
  /** How often each was evicted from the normal lane. */
  #newer = new Map<PacketId, number>();
  #older = new Map<PacketId, number>();

  add(id: PacketId, lane: Lane): void {
    const strikes = (this.#strikes(id) ?? 0) + (lane === NORMAL ? 1 : 0);
    if (this.#newer.size >= EVICTED_GENERATION) [this.#newer, this.#older] = [new Map(), this.#newer];
    this.#newer.set(id, strikes);
  }

  bars(id: PacketId, lane: Lane): boolean {
    const strikes = this.#strikes(id);
    return strikes !== undefined && (lane !== NORMAL || strikes >= 2);
  }

  #strikes(id: PacketId): number | undefined {
    return this.#newer.get(id) ?? this.#older.get(id);
  }
}
