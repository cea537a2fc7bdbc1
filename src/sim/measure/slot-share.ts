/** How much of a radio slots fill, after the warm-up: their part of the packets, applied to all bytes sent and received. */
import type { Scenario } from '../../core/api/simulator.ts';
import type { Device } from '../device.ts';

interface Totals {
  seconds: number;
  bytes: number;
  slots: number;
  messages: number;
}

export class SlotShare {
  /** Every first attempt is a packet of its own. */
  messages = 0;
  readonly #devices: Device[];
  readonly #scenario: Scenario;
  #start: Totals | undefined;

  constructor(devices: Device[], scenario: Scenario) {
    this.#devices = devices;
    this.#scenario = scenario;
  }

  /** Call once a second. */
  tick(seconds: number): void {
    if (seconds >= this.#scenario.warmup) this.#start ??= this.#totals(seconds);
  }

  /** The mean over the devices; null for a run without slots, and during the warm-up. */
  share(seconds: number): number | null {
    const [start, end] = [this.#start, this.#totals(seconds)];
    if (!this.#scenario.untilConfirmed || !start || seconds <= start.seconds) return null;
    const since = (name: keyof Totals): number => end[name] - start[name];
    const capacity = (this.#devices.length * since('seconds') * this.#scenario.bandwidth * 1e6) / 8;
    return (
      since('slots') && (since('bytes') / capacity) * (since('slots') / (since('slots') + since('messages')))
    );
  }

  #totals(seconds: number): Totals {
    const totals = { seconds, bytes: 0, slots: 0, messages: this.messages };
    for (const { node } of this.#devices) {
      totals.bytes += node.traffic.bytesIn + node.traffic.bytesOut;
      totals.slots += node.traffic.slots;
    }
    return totals;
  }
}
