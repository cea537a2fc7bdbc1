/** Who is within range of whom, found through a grid of cells rather than by trying every pair. */
import type { Device } from './device.ts';
import type { Spot } from './movement/movement.ts';
import { distance } from './movement/relays.ts';

/** A device, and what its radio can do. */
export interface Station {
  device: Device;
  spot: Spot;
  range: number;
  slots: number;
  relay: boolean;
}

/** The better antenna serves both directions. */
export function inRange(a: Station, b: Station): boolean {
  // The margin keeps grid points that are exactly in range from being lost to rounding.
  return a.spot.present && b.spot.present && distance(a.spot, b.spot) <= Math.max(a.range, b.range) + 1e-9;
}

export class Reach {
  readonly #cells = new Map<number, Station[]>();
  readonly #size: number;

  /** Holds the positions of this moment. */
  constructor(stations: Station[]) {
    this.#size = stations.reduce((most, { range }) => Math.max(most, range), 0) + 1e-6;
    for (const station of stations) {
      if (!station.spot.present) continue;
      const key = this.#key(station.spot, 0, 0);
      const cell = this.#cells.get(key);
      if (cell) cell.push(station);
      else this.#cells.set(key, [station]);
    }
  }

  around(station: Station, wanted: (other: Station) => boolean): Station[] {
    const found: Station[] = [];
    for (let cell = 0; cell < 9; cell++) {
      const key = this.#key(station.spot, (cell % 3) - 1, Math.floor(cell / 3) - 1);
      for (const other of this.#cells.get(key) ?? []) {
        if (other !== station && inRange(station, other) && wanted(other)) found.push(other);
      }
    }
    return found;
  }

  /** Far-off cells may share a key, which costs only a few more checks of distance. */
  #key({ x, y }: Spot, right: number, down: number): number {
    return (
      (((Math.floor(x / this.#size) + right) & 0x7fff) << 15) | ((Math.floor(y / this.#size) + down) & 0x7fff)
    );
  }
}

/** The share of those present in the largest group that could reach each other, over any number of hops. */
export function gatheredShare(stations: Station[]): number {
  const reach = new Reach(stations);
  const unseen = new Set(stations.filter(({ spot }) => spot.present));
  const present = unseen.size;
  let largest = 0;
  for (const first of unseen) {
    unseen.delete(first);
    const group = [first];
    for (const station of group) {
      if (unseen.size > 0) group.push(...reach.around(station, (other) => unseen.delete(other)));
    }
    largest = Math.max(largest, group.length);
  }
  return present > 1 ? largest / present : 0;
}
