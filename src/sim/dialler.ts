/**
 * Makes and breaks radio links by the rules of `link-slots.ts`, as the app's Bluetooth does. A device with a
 * free slot dials anyone in range who has one too. Now and then it takes a turn: it makes room if it is full,
 * and insists on a stranger, who makes room if it can. Without turns, groups that meet would stay islands.
 */
import { PARAMETERS, type Scenario } from '../core/api/simulator.ts';
import { callsInsist, displacedByCaller, longestServing, untilNextTurn } from '../core/mesh/link-slots.ts';
import type { Uniform } from '../core/util/random.ts';
import type { Air } from './air.ts';
import type { Port } from './device.ts';
import { shuffled, stream, takeAny } from './prng.ts';
import { inRange, Reach, type Station } from './reach.ts';

export class Dialler {
  readonly #stations: Station[];
  readonly #air: Air;
  /** Stretches the time between turns; 0 is never. */
  readonly #pace: number;
  readonly #uniform: Uniform;
  readonly #turnAt: Map<Station, number>;

  constructor(stations: Station[], air: Air, { rotate, seed }: Scenario) {
    this.#stations = stations;
    this.#air = air;
    this.#pace = rotate / PARAMETERS.rotate.default;
    this.#uniform = stream(seed, 'links');
    this.#turnAt = new Map(stations.map((station) => [station, this.#untilNextTurn()]));
  }

  /** Call once a second. */
  tick(): void {
    for (const station of this.#stations) {
      for (const port of station.device.ports.values()) {
        if (!port.wired && !inRange(station, this.#peer(port))) port.close();
      }
    }
    this.#fillSlots();
    if (this.#pace > 0) this.#takeTurns();
  }

  #takeTurns(): void {
    const { now } = this.#air.queue;
    const reach = new Reach(this.#stations);
    for (const [station, turnAt] of this.#turnAt) {
      if (!station.spot.present || !callsInsist(station.device.ports.size, turnAt, now)) continue;
      const strangers = reach.around(station, (other) => areStrangers(station, other));
      const stranger = takeAny(strangers, this.#uniform);
      if (
        !stranger ||
        !this.#makeRoom(station, longestServing) ||
        !this.#makeRoom(stranger, displacedByCaller)
      )
        continue;
      this.#dial(station, stranger);
    }
  }

  #makeRoom(station: Station, choose: typeof longestServing<Port>): boolean {
    if (freeSlots(station) > 0) return true;
    // Whoever sets up relays keeps them linked to each other.
    const loose = [...station.device.ports.values()].filter(
      (port) => !port.wired && !(station.relay && this.#peer(port).relay),
    );
    const leaving = choose(loose, this.#air.queue.now);
    leaving?.close();
    return leaving !== undefined;
  }

  #untilNextTurn(): number {
    return this.#pace * untilNextTurn(this.#uniform);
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
    if (!areStrangers(station, other) || freeSlots(other) <= 0) return false;
    const { now } = this.#air.queue;
    if (now >= (this.#turnAt.get(station) ?? 0)) this.#turnAt.set(station, now + this.#untilNextTurn());
    this.#air.connect(station.device, other.device, false);
    return true;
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
