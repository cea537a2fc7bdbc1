/** One machine: the product's mesh node, with a system clock that is off by `skew` and a timer. */
import type { Instant } from '../core/clock/epoch.ts';
import { DEFAULT_STORE_MIB } from '../core/limits.ts';
import { encodeFrame, isBeacon } from '../core/mesh/frames.ts';
import { type MeshEvent, MeshNode, type MeshOptions, type MeshOutput } from '../core/mesh/node.ts';
import type { Agenda } from './agenda.ts';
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
  readonly #agenda: Agenda;
  readonly #instant: Instant = { system: ORIGIN, steady: 0 };
  #armedFor = Number.POSITIVE_INFINITY;

  constructor(index: number, skew: number, agenda: Agenda, options: Omit<MeshOptions, 'storeBytes'>) {
    this.index = index;
    this.skew = skew;
    this.#agenda = agenda;
    this.node = new MeshNode({ ...options, storeBytes: DEFAULT_STORE_MIB * 2 ** 20 }, this.now());
    this.#arm();
  }

  /** The same object at each call: a run asks tens of millions of times. */
  now(): Instant {
    this.#instant.steady = this.#agenda.now;
    this.#instant.system = ORIGIN + this.#agenda.now + this.skew;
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
    return encodeFrame({ type: 'clock', time: ORIGIN + this.#agenda.now + this.liar.lie(this.clockError) });
  }

  #arm(): void {
    const { deadline } = this.node;
    if (deadline >= this.#armedFor) return;
    this.#armedFor = deadline;
    this.#agenda.at(deadline, this.#onTimer);
  }

  readonly #onTimer = (): void => {
    if (this.#agenda.now < this.#armedFor) return;
    this.#armedFor = Number.POSITIVE_INFINITY;
    this.handle({ type: 'tick' });
  };
}
