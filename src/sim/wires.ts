/** The links that a scenario lays itself. One that a node gives up on is redialled while it lasts. */
import type { Air } from './air.ts';
import type { Device } from './device.ts';
import type { Wiring } from './movement/movement.ts';

export class Wires {
  readonly #devices: Device[];
  readonly #air: Air;
  readonly #laid = new Map<string, [Device, Device]>();

  constructor(devices: Device[], air: Air) {
    this.#devices = devices;
    this.#air = air;
  }

  /** Call once a second, with the changes of that second. */
  tick(changes: Wiring[]): void {
    for (const [a, b] of this.#laid.values()) this.#air.connect(a, b, true);
    for (const change of changes) this.#air.queue.at(change.at, () => this.#apply(change));
  }

  #apply({ a, b, up }: Wiring): void {
    const key = `${Math.min(a, b)} ${Math.max(a, b)}`;
    const pair = [this.#devices[a], this.#devices[b]] as [Device, Device];
    if (up) {
      this.#laid.set(key, pair);
      this.#air.connect(...pair, true);
    } else {
      this.#laid.delete(key);
      pair[0].ports.get(b)?.close();
    }
  }
}
