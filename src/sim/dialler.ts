/**
 * Makes and breaks radio links as the app's Bluetooth does. A device with a free slot dials anyone in range
 * who has one too. Now and then it takes a turn: it gives up its oldest link and insists on a stranger, who
 * makes room if need be. Without turns, groups that meet would stay islands.
 */
import type { Scenario } from '../core/api/simulator.ts';
import type { Uniform } from '../core/util/random.ts';
import type { Air } from './air.ts';
import type { Port } from './device.ts';
import { eitherWay, shuffled, stream, takeAny } from './prng.ts';
import { inRange, Reach, type Station } from './reach.ts';

/** A link is safe from being rotated out for this long. */
const TENURE_MS = 20_000;

export class Dialler {
  readonly #stations: Station[];
  readonly #air: Air;
  readonly #turnMs: number;
  readonly #uniform: Uniform;
  readonly #turnAt: Map<Station, number>;

  constructor(stations: Station[], air: Air, { rotate, seed }: Scenario) {
    this.#stations = stations;
    this.#air = air;
    this.#turnMs = 1000 * rotate;
    this.#uniform = stream(seed, 'links');
    // Devices were not all switched on at once, so their first turns are spread out.
    this.#turnAt = new Map(stations.map((station) => [station, TENURE_MS + this.#uniform() * this.#turnMs]));
  }

  /** Call once a second. */
  tick(): void {
    for (const station of this.#stations) {
      for (const port of station.device.ports.values()) {
        if (!port.wired && !inRange(station, this.#peer(port))) port.close();
      }
    }
    if (this.#turnMs > 0) this.#takeTurns();
    this.#fillSlots();
  }

  #takeTurns(): void {
    const { now } = this.#air.queue;
    const reach = new Reach(this.#stations);
    for (const [station, turnAt] of this.#turnAt) {
      if (now < turnAt) continue;
      this.#turnAt.set(station, now + this.#turnMs + eitherWay(this.#turnMs / 3, this.#uniform));
      const strangers = reach.around(station, (other) => areStrangers(station, other));
      const stranger = takeAny(strangers, this.#uniform);
      if (stranger && this.#makeRoom(station) && this.#makeRoom(stranger)) this.#dial(station, stranger);
    }
  }

  #makeRoom(station: Station): boolean {
    if (freeSlots(station) > 0) return true;
    const oldest = [...station.device.ports.values()].find(
      (port) => !port.wired && !(station.relay && this.#peer(port).relay),
    );
    if (!oldest || this.#air.queue.now - oldest.openedAt < TENURE_MS) return false;
    oldest.close();
    return true;
  }

  #fillSlots(): void {
    const seekers = this.#stations.filter((station) => station.spot.present && freeSlots(station) > 0);
    const reach = new Reach(seekers);
    let queue = shuffled(seekers, this.#uniform).map((station) => ({
      station,
      candidates: reach.around(station, (other) => areStrangers(station, other)),
    }));
    // Whoever sets up relays links them to each other first, with up to half their slots.
    for (const { station, candidates } of queue.filter((entry) => entry.station.relay)) {
      for (const other of candidates) {
        if (other.relay && freeSlots(station) > station.slots / 2) this.#dial(station, other);
      }
    }
    // One link each at a time, so that the last to dial is not left with none.
    while (queue.length > 0) queue = queue.filter((entry) => this.#dialAny(entry.station, entry.candidates));
  }

  #dialAny(station: Station, candidates: Station[]): boolean {
    while (candidates.length > 0 && freeSlots(station) > 0) {
      if (this.#dial(station, takeAny(candidates, this.#uniform) as Station)) return true;
    }
    return false;
  }

  #dial(station: Station, other: Station): boolean {
    const possible = areStrangers(station, other) && freeSlots(other) > 0;
    if (possible) this.#air.connect(station.device, other.device, false);
    return possible;
  }

  #peer(port: Port): Station {
    return this.#stations[port.peer.index] as Station;
  }
}

function areStrangers(a: Station, b: Station): boolean {
  return !a.device.ports.has(b.device.index);
}

function freeSlots({ device, slots }: Station): number {
  if (slots === Number.POSITIVE_INFINITY) return slots;
  let free = slots;
  for (const port of device.ports.values()) if (!port.wired) free--;
  return free;
}
