/**
 * How many chunks a link keeps in flight, and how long it waits to hear of them. A fast link needs many. On
 * a slow one they would only queue, and make the clock beacon behind them stale.
 */

/** Also the receiver's window: one bit of an ack each, and at most 8 KiB a link at either end. */
export const MAX_FLIGHT = 32;
/** A receiver acknowledges at least every this many chunks, so a flight is never smaller. */
export const ACK_EVERY = 4;
const USUAL_FLIGHT = 2 * ACK_EVERY;
/** A longer round trip means that chunks are queueing. */
const TARGET_MS = 200;
/** An ack may wait for a tick, of 250 ms. */
const SHORTEST_PATIENCE_MS = 500;
const LONGEST_PATIENCE_MS = 4_000;

export class Pace {
  #flight = USUAL_FLIGHT;
  #roundTripMs = 2 * TARGET_MS;
  #timeouts = 0;

  get flight(): number {
    return Math.floor(this.#flight);
  }

  get patienceMs(): number {
    const usual = Math.max(3 * this.#roundTripMs, SHORTEST_PATIENCE_MS);
    return Math.min(usual * 2 ** this.#timeouts, LONGEST_PATIENCE_MS);
  }

  /** One chunk has arrived at the first attempt. Only a full flight says anything about the link's speed. */
  arrived(roundTripMs: number, flightWasFull: boolean): void {
    this.#timeouts = 0;
    this.#roundTripMs += (roundTripMs - this.#roundTripMs) / 8;
    if (!flightWasFull) return;
    const grows = roundTripMs < TARGET_MS || this.#flight < USUAL_FLIGHT;
    this.#flight = Math.min(this.#flight + (grows ? 1 : -1) / 4, MAX_FLIGHT);
  }

  /** macOS drops what its queue has no room for. */
  lost(): void {
    this.#flight = Math.max(this.#flight / 2, ACK_EVERY);
  }

  timedOut(): void {
    this.#timeouts++;
    this.#flight = ACK_EVERY;
  }
}
