/** Counts what becomes of the messages written after the warm-up, and before the tail and the last lifetime. */
import type { Figures, Scenario } from '../../core/api/simulator.ts';
import { expiryOf } from '../../core/clock/epoch.ts';
import { epochOfId, type PacketId } from '../../core/mesh/packet-id.ts';
import type { EventQueue } from '../event-queue.ts';
import type { Movement } from '../movement/movement.ts';
import type { Message, Observer } from '../person.ts';
import { Histogram } from './histogram.ts';

export type MessageFigures = Pick<
  Figures,
  | 'sent'
  | 'arrived'
  | 'delivered'
  | 'deliveryRatio'
  | 'confirmedRatio'
  | 'promptRatio'
  | 'crossingToAhead'
  | 'crossingToBehind'
  | `latencyP${50 | 90 | 99}Ms`
>;

interface Fate {
  message: Message;
  arrived: boolean;
}

export function ratio(part: number, whole: number): number | null {
  return whole > 0 ? part / whole : null;
}

export class DeliveryStats implements Observer {
  /** The first message that counts, and how long it took to reach each device. */
  followed: { message: Message; ids: Set<PacketId>; reachedMs: Map<number, number> } | undefined;
  onDelivered: ((message: Message) => void) | undefined;
  readonly #queue: EventQueue;
  readonly #from: number;
  readonly #until: number;
  readonly #lifetimeMs: number;
  readonly #ahead: ReadonlySet<number> | undefined;
  readonly #fates = new Map<number, Fate>();
  /** For each recipient, the packets on their way to it. */
  readonly #awaited: Map<PacketId, Fate>[];
  readonly #latencies = new Histogram();
  readonly #counts = { sent: 0, arrived: 0, delivered: 0, confirmed: 0, prompt: 0 };
  readonly #toAhead = { sent: 0, delivered: 0 };
  readonly #toBehind = { sent: 0, delivered: 0 };

  constructor(queue: EventQueue, { warmup, lifetime }: Scenario, { spots, duration, ahead }: Movement) {
    this.#queue = queue;
    this.#from = 1000 * warmup;
    this.#until = 1000 * (duration - lifetime);
    this.#lifetimeMs = 1000 * lifetime;
    this.#ahead = ahead;
    this.#awaited = spots.map(() => new Map());
  }

  written(message: Message): void {
    if (message.writtenAt < this.#from || message.writtenAt > this.#until) return;
    this.#fates.set(message.number, { message, arrived: false });
    this.#counts.sent++;
    const crossing = this.#crossing(message);
    if (crossing) crossing.sent++;
  }

  sealed(number: number, id: PacketId): void {
    const fate = this.#fates.get(number);
    if (!fate) return;
    const { message } = fate;
    this.#awaited[message.to]?.set(id, fate);
    this.followed ??= { message, ids: new Set(), reachedMs: new Map([[message.from, 0]]) };
    if (this.followed.message === message) this.followed.ids.add(id);
  }

  /** A packet has reached a device, whether or not it opens there. */
  reached(device: number, id: PacketId): void {
    if (this.followed?.ids.has(id) && !this.followed.reachedMs.has(device)) {
      this.followed.reachedMs.set(device, this.#queue.now - this.followed.message.writtenAt);
    }
    const fate = this.#awaited[device]?.get(id);
    if (!fate) return;
    this.#awaited[device]?.delete(id);
    if (!fate.arrived) this.#counts.arrived++;
    fate.arrived = true;
  }

  delivered(number: number): void {
    const message = this.#fates.get(number)?.message;
    if (!message) return;
    const latency = this.#queue.now - message.writtenAt;
    this.#latencies.add(latency);
    this.#counts.delivered++;
    if (latency <= this.#lifetimeMs) this.#counts.prompt++;
    const crossing = this.#crossing(message);
    if (crossing) crossing.delivered++;
    this.onDelivered?.(message);
  }

  confirmed(number: number): void {
    if (this.#fates.delete(number)) this.#counts.confirmed++;
  }

  /** Forgets the packets that no device carries any more, given the earliest time on any clock. */
  forgetExpired(earliest: number): void {
    for (const awaited of this.#awaited) {
      for (const id of awaited.keys()) if (expiryOf(epochOfId(id)) < earliest) awaited.delete(id);
    }
  }

  figures(): MessageFigures {
    const { sent, arrived, delivered, confirmed, prompt } = this.#counts;
    return {
      sent,
      arrived,
      delivered,
      deliveryRatio: ratio(delivered, sent),
      confirmedRatio: ratio(confirmed, sent),
      promptRatio: ratio(prompt, sent),
      crossingToAhead: ratio(this.#toAhead.delivered, this.#toAhead.sent),
      crossingToBehind: ratio(this.#toBehind.delivered, this.#toBehind.sent),
      latencyP50Ms: this.#latencies.percentile(0.5),
      latencyP90Ms: this.#latencies.percentile(0.9),
      latencyP99Ms: this.#latencies.percentile(0.99),
    };
  }

  #crossing({ from, to }: Message): { sent: number; delivered: number } | undefined {
    if (!this.#ahead || this.#ahead.has(from) === this.#ahead.has(to)) return undefined;
    return this.#ahead.has(to) ? this.#toAhead : this.#toBehind;
  }
}
