/** One run of a scenario: many copies of the product's messenger, a simulated second at a time. */
import { type Figures, type Point, QUORUM, type Scenario } from '../core/api/simulator.ts';
import { MAX_OFFSET_MS } from '../core/clock/mesh-clock.ts';
import { Air } from './air.ts';
import { buildCrowd } from './crowd.ts';
import { ORIGIN } from './device.ts';
import { Dialler } from './dialler.ts';
import { EventQueue } from './event-queue.ts';
import type { Cryptography } from './keys/keys.ts';
import { standIn } from './keys/stand-in.ts';
import { Agreement } from './measure/agreement.ts';
import { DeliveryStats, ratio } from './measure/delivery-stats.ts';
import { SlotShare } from './measure/slot-share.ts';
import type { Movement } from './movement/movement.ts';
import { Person } from './person.ts';
import { plan } from './plan.ts';
import { gatheredShare, type Station } from './reach.ts';
import type { TraceFile } from './trace/lines.ts';
import { Wires } from './wires.ts';
import { Writers } from './writers.ts';

export class Run {
  readonly scenario: Scenario;
  readonly movement: Movement;
  readonly stations: Station[];
  readonly deliveries: DeliveryStats;
  readonly agreement: Agreement;
  readonly #queue = new EventQueue();
  readonly #honest: Station[];
  readonly #wires: Wires;
  readonly #dialler: Dialler | undefined;
  readonly #writers: Writers;
  readonly #slotShare: SlotShare;
  #metSeconds: number | null = null;

  static async of(scenario: Scenario, trace?: TraceFile): Promise<Run> {
    const movement = plan(scenario, trace);
    if (scenario.crypto === 'stand-in') return new Run(scenario, movement, standIn());
    const { real } = await import('./keys/real.ts');
    return new Run(scenario, movement, await real(scenario.seed));
  }

  constructor(scenario: Scenario, movement: Movement, cryptography: Cryptography) {
    const queue = this.#queue;
    const air = new Air(queue, scenario);
    const stations = buildCrowd(scenario, movement, queue, cryptography.digest);
    const honest = stations.filter(({ device }) => !device.liar);
    const skews = honest.map(({ device }) => device.skew);
    const deliveries = new DeliveryStats(queue, scenario, movement);
    for (const { device } of stations) device.onPacket = (id) => deliveries.reached(device.index, id);
    const people = honest
      .filter(({ relay }) => !relay && (scenario.interval > 0 || scenario.untilConfirmed))
      .map(({ device }) => new Person(device, scenario, cryptography, deliveries));
    this.scenario = scenario;
    this.movement = movement;
    this.stations = stations;
    this.deliveries = deliveries;
    this.agreement = new Agreement(scenario, movement.duration, skews, honest.length < stations.length);
    this.#honest = honest;
    this.#wires = new Wires(
      stations.map(({ device }) => device),
      air,
    );
    this.#dialler = movement.samplePositions ? new Dialler(stations, air, scenario) : undefined;
    this.#slotShare = new SlotShare(
      honest.map(({ device }) => device),
      scenario,
    );
    this.#writers = new Writers(scenario.interval > 0 ? people : [], movement, queue, scenario, (message) => {
      deliveries.written(message);
      this.#slotShare.messages++;
    });
  }

  get seconds(): number {
    return this.#queue.now / 1000;
  }

  get finished(): boolean {
    return this.seconds >= this.movement.duration;
  }

  get relayAt(): Point[] {
    return this.stations.filter(({ relay }) => relay).map(({ spot: { x, y } }) => ({ x, y }));
  }

  /** Runs one second. */
  step(): void {
    const second = this.seconds;
    this.#wires.tick(this.movement.advance(second));
    this.#dialler?.tick();
    if (second === 0) this.#sampleClocks();
    if (this.scenario.model === 'converging' && this.#metSeconds === null) {
      if (gatheredShare(this.stations) >= QUORUM) this.#metSeconds = second;
    }
    if (second % 60 === 0) this.deliveries.forgetExpired(this.#earliestTime);
    this.#slotShare.tick(second);
    this.#writers.tick();
    this.#queue.runUntil(1000 * (second + 1));
    this.#sampleClocks();
  }

  figures(): Figures {
    let [received, distinct] = [0, 0];
    for (const { device } of this.#honest) {
      received += device.node.traffic.bytesIn;
      distinct += device.node.traffic.payloadIn;
    }
    return {
      nodes: this.stations.length,
      seconds: this.seconds,
      ...this.deliveries.figures(),
      overhead: ratio(received, distinct),
      slotShare: this.#slotShare.share(this.seconds),
      metSeconds: this.#metSeconds,
      ...this.agreement.figures,
    };
  }

  /** No clock can be further behind than this. */
  get #earliestTime(): number {
    return ORIGIN + this.#queue.now - 1000 * this.scenario.clockSpread - MAX_OFFSET_MS;
  }

  #sampleClocks(): void {
    const present = this.#honest.filter(({ spot }) => spot.present);
    this.agreement.sample(this.seconds, new Float64Array(present.map(({ device }) => device.clockError)));
  }
}
