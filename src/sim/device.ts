/** One machine: the product's mesh node, with a system clock that is off by `skew` and a timer. */
import type { LocalTime } from '../core/clock/epoch.ts';
import { DEFAULT_STORE_MIB } from '../core/limits.ts';
import { encodeFrame, isBeacon } from '../core/mesh/frames.ts';
import { type MeshEvent, MeshNode, type MeshOptions, type MeshOutput } from '../core/mesh/node.ts';
import type { EventQueue } from './event-queue.ts';
import type { Liar } from './liar.ts';

/** The true time at which every run starts. */
export const ORIGIN = Date.UTC(2027, 0, 1);

/** A device's end of a link. */
export interface Port {
  readonly peer: Device;
  readonly openedAt: number;
  /** Made by the scenario, like a cable: it takes no slot, and distance does not end it. */
  readonly wired: boolean;
  send(frame: Uint8Array): void;
  close(): void;
}

/** What a device tells whoever is using it. */
export type News = Extract<MeshOutput, { type: 'packet' | 'taken' }> | { type: 'linkDown' };

export class Device {
  /** Also the id, at each neighbour, of the link to this device. */
  readonly index: number;
  readonly skew: number;
  readonly node: MeshNode;
  /** By link id, oldest first. */
  readonly ports = new Map<number, Port>();
  /** When its radio will have sent and received all that is queued. */
  busyUntil = 0;
  liar: Liar | undefined;
  onNews: ((news: News) => void) | undefined;
  readonly #queue: EventQueue;
  readonly #instant: LocalTime = { system: ORIGIN, monotonic: 0 };
  #armedFor = Number.POSITIVE_INFINITY;

  constructor(index: number, skew: number, queue: EventQueue, options: Omit<MeshOptions, 'storeBytes'>) {
    this.index = index;
    this.skew = skew;
    this.#queue = queue;
    this.node = new MeshNode({ ...options, storeBytes: DEFAULT_STORE_MIB * 2 ** 20 }, this.now());
    this.#arm();
  }

  /** The same object at each call: a run asks tens of millions of times. */
  now(): LocalTime {
    this.#instant.monotonic = this.#queue.now;
    this.#instant.system = ORIGIN + this.#queue.now + this.skew;
    return this.#instant;
  }

  /** Its mesh time less the true time. */
  get clockError(): number {
    return this.skew + this.node.clock.offset;
  }

  handle(event: MeshEvent): void {
    const outputs = this.node.handle(event, this.now());
    this.#arm();
    for (const output of outputs) {
      if (output.type === 'transmit') this.ports.get(output.link)?.send(this.#forged(output.frame));
      else if (output.type === 'close') this.ports.get(output.link)?.close();
      else if (output.type === 'packet' || output.type === 'taken') this.onNews?.(output);
    }
  }

  #forged(frame: Uint8Array): Uint8Array {
    if (!this.liar || !isBeacon(frame)) return frame;
    return encodeFrame({ type: 'clock', time: ORIGIN + this.#queue.now + this.liar.lie(this.clockError) });
  }

  #arm(): void {
    const { deadline } = this.node;
    if (deadline >= this.#armedFor) return;
    this.#armedFor = deadline;
    this.#queue.at(deadline, this.#onTimer);
  }

  readonly #onTimer = (): void => {
    if (this.#queue.now < this.#armedFor) return;
    this.#armedFor = Number.POSITIVE_INFINITY;
    this.handle({ type: 'tick' });
  };
}
