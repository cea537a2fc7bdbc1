/** Counts what becomes of the messages written after the warm-up and a lifetime or more before the end. */
import type { Figures, Scenario } from '../../core/api/simulator.ts';
import { expiryOf } from '../../core/clock/epoch.ts';
import { epochOfId, type PacketId } from '../../core/mesh/packet-id.ts';
import type { EventQueue } from '../event-queue.ts';
import type { Movement } from '../movement/movement.ts';
import type { Message, Observer } from '../user.ts';
import { Histogram } from './histogram.ts';

export type MessageFigures = Pick<
  Figures,
  | 'sent'
  | 'arrived'
  | 'delivered'
  | 'deliveryRatio'
  | 'promptRatio'
  | 'crossingToAhead'
  | 'crossingToBehind'
  | `latencyP${50 | 90 | 99}Ms`
>;

interface Fate {
  arrived: boolean;
  delivered: boolean;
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
  readonly #fates = new WeakMap<Message, Fate>();
  /** For each recipient, the packets on their way to it. */
  readonly #awaited: Map<PacketId, Message>[];
  readonly #latencies = new Histogram();
  readonly #counts = { sent: 0, arrived: 0, delivered: 0, prompt: 0 };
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
    this.#fates.set(message, { arrived: false, delivered: false });
    this.#counts.sent++;
    const crossing = this.#crossing(message);
    if (crossing) crossing.sent++;
  }

  sealed(message: Message, id: PacketId): void {
    if (!this.#fates.has(message)) return;
    this.#awaited[message.to]?.set(id, message);
    this.followed ??= { message, ids: new Set(), reachedMs: new Map([[message.from, 0]]) };
    if (this.followed.message === message) this.followed.ids.add(id);
  }

  received(device: number, id: PacketId, opened: number | null): void {
    if (this.followed?.ids.has(id) && !this.followed.reachedMs.has(device)) {
      this.followed.reachedMs.set(device, this.#queue.now - this.followed.message.writtenAt);
    }
    const message = this.#awaited[device]?.get(id);
    const fate = message && this.#fates.get(message);
    if (!message || !fate) return;
    this.#awaited[device]?.delete(id);
    if (!fate.arrived) this.#counts.arrived++;
    fate.arrived = true;
    if (opened !== message.number || fate.delivered) return;
    fate.delivered = true;
    this.#deliver(message);
  }

  /** Forgets the packets that no device carries any more, given the earliest time on any clock. */
  forgetExpired(earliest: number): void {
    for (const awaited of this.#awaited) {
      for (const id of awaited.keys()) if (expiryOf(epochOfId(id)) < earliest) awaited.delete(id);
    }
  }

  figures(): MessageFigures {
    const { sent, arrived, delivered, prompt } = this.#counts;
    return {
      sent,
      arrived,
      delivered,
      deliveryRatio: ratio(delivered, sent),
      promptRatio: ratio(prompt, sent),
      crossingToAhead: ratio(this.#toAhead.delivered, this.#toAhead.sent),
      crossingToBehind: ratio(this.#toBehind.delivered, this.#toBehind.sent),
      latencyP50Ms: this.#latencies.percentile(0.5),
      latencyP90Ms: this.#latencies.percentile(0.9),
      latencyP99Ms: this.#latencies.percentile(0.99),
    };
  }

  #deliver(message: Message): void {
    const latency = this.#queue.now - message.writtenAt;
    this.#latencies.add(latency);
    this.#counts.delivered++;
    if (latency <= this.#lifetimeMs) this.#counts.prompt++;
    const crossing = this.#crossing(message);
    if (crossing) crossing.delivered++;
    this.onDelivered?.(message);
  }

  #crossing({ from, to }: Message): { sent: number; delivered: number } | undefined {
    if (!this.#ahead || this.#ahead.has(from) === this.#ahead.has(to)) return undefined;
    return this.#ahead.has(to) ? this.#toAhead : this.#toBehind;
  }
}
