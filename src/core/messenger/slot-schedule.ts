/**
 * When slots come. It is given the time, randomness and a count of all the packets that the node has
 * relayed, and nothing else, so no secret can move a slot.
 */
import { COVER_SLOT_SECONDS } from '../limits.ts';
import type { Uniform } from '../util/random.ts';

/** On a quiet mesh, a gap is drawn evenly from between these. */
const SHORTEST_GAP_MS = 30_000;
const LONGEST_GAP_MS = 90_000;
/**
 * Gaps grow with the fourth power of the traffic beyond this many packets a second. Every node sees every
 * slot, so a crowd settles at under 4.5 a second, which is 15% of a 0.3 Mbit/s radio.
 */
const QUIET_RATE = 2.2;
/** Junk can stretch the gaps this far and no further. */
const MAX_STRETCH = 10;
/** The traffic is averaged over about this long. */
const MEMORY_MS = 120_000;
/** A slot's time is fixed this far ahead, which is more than sealing needs. */
const NOTICE_MS = 4_000;

export class SlotSchedule {
  /** The next slot, on the monotonic clock; infinite until it is near. */
  dueAt = Number.POSITIVE_INFINITY;
  readonly #cover: boolean;
  readonly #uniform: Uniform;
  /** What was left of the gap at the last observation, as it would pass on a quiet mesh. */
  #left = 0;
  #rate = 0;
  #last: { at: number; packets: number };

  constructor(cover: boolean, uniform: Uniform, now: number, packets: number) {
    this.#cover = cover;
    this.#uniform = uniform;
    this.#last = { at: now, packets };
    this.advance(now);
  }

  /** Call about once a second, with the number of new packets since the node started. */
  observe(now: number, packets: number): void {
    const elapsed = now - this.#last.at;
    this.#rate =
      this.#rate * Math.exp(-elapsed / MEMORY_MS) + (1000 * (packets - this.#last.packets)) / MEMORY_MS;
    this.#last = { at: now, packets };
    if (this.dueAt !== Number.POSITIVE_INFINITY) return;
    // The gap is used up bit by bit, so a crowd whose traffic ends does not fire all its slots at once.
    const stretch = Math.min(Math.max((this.#rate / QUIET_RATE) ** 4, 1), MAX_STRETCH);
    this.#left -= elapsed / stretch;
    if (this.#left * stretch <= NOTICE_MS)
      this.dueAt = now + Math.max(this.#left * stretch, NOTICE_MS - 1000);
  }

  /** A slot has passed. Those that a sleep has missed are not made up for. */
  advance(now: number): void {
    if (this.#cover) {
      const period = 1000 * COVER_SLOT_SECONDS;
      this.dueAt = now + period - (now >= this.dueAt ? (now - this.dueAt) % period : 0);
    } else {
      this.dueAt = Number.POSITIVE_INFINITY;
      const gap = SHORTEST_GAP_MS + this.#uniform() * (LONGEST_GAP_MS - SHORTEST_GAP_MS);
      this.#left = now - this.#last.at + gap;
    }
  }
}
