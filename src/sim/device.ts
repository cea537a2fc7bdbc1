/** One machine: the product's messenger, with a system clock that is off by `skew` and a timer. */
import type { LocalTime } from '../core/clock/epoch.ts';
import type { MeshTime } from '../core/clock/mesh-time.ts';
import { DEFAULT_STORE_MIB } from '../core/limits.ts';
import { encodeFrame, isBeacon } from '../core/mesh/frames.ts';
import type { SlotHolder } from '../core/mesh/link-slots.ts';
import type { MeshNode, MeshOptions } from '../core/mesh/node.ts';
import type { PacketId } from '../core/mesh/packet-id.ts';
import type { Job, JobResult } from '../core/messenger/jobs.ts';
import { Messenger, type MessengerInput } from '../core/messenger/messenger.ts';
import type { EventQueue } from './event-queue.ts';
import type { Liar } from './liar.ts';

/** The true time at which every run starts. */
export const ORIGIN = Date.UTC(2027, 0, 1);

/** A device's end of a link. */
export interface Port extends SlotHolder {
  readonly peer: Device;
  /** Made by the scenario, like a cable: it takes no slot, and distance does not end it. */
  readonly wired: boolean;
  send(frame: Uint8Array): void;
  close(): void;
}

/** Does for a simulated person what the workers and the vault do in the app, and takes no time over it. */
export interface Owner {
  perform(job: Job): JobResult;
  save(): void;
}

export class Device {
  /** Also the id, at each neighbour, of the link to this device. */
  readonly index: number;
  readonly skew: number;
  readonly messenger: Messenger;
  readonly node: MeshNode;
  /** By link id, oldest first. */
  readonly ports = new Map<number, Port>();
  /** When its radio will have sent and received all that is queued. */
  busyUntil = 0;
  liar: Liar | undefined;
  /** Absent on a relay and on a liar. */
  owner: Owner | undefined;
  onPacket: ((id: PacketId) => void) | undefined;
  readonly #queue: EventQueue;
  readonly #instant: LocalTime = { system: ORIGIN, monotonic: 0 };
  #armedFor = Number.POSITIVE_INFINITY;

  constructor(index: number, skew: number, queue: EventQueue, options: Omit<MeshOptions, 'storeBytes'>) {
    this.index = index;
    this.skew = skew;
    this.#queue = queue;
    this.messenger = new Messenger({ ...options, storeBytes: DEFAULT_STORE_MIB * 2 ** 20 }, this.now());
    this.node = this.messenger.mesh;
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

  meshTime(): MeshTime {
    const now = this.now();
    return { ...now, mesh: this.node.clock.meshTime(now) };
  }

  handle(input: MessengerInput): void {
    const outputs = this.messenger.handle(input, this.now());
    for (const output of outputs) {
      if (output.type === 'transmit') this.ports.get(output.link)?.send(this.#forged(output.frame));
      else if (output.type === 'packet') this.onPacket?.(output.id);
      else if (output.type === 'job' && this.owner) {
        const done = { type: 'done', id: output.id, result: this.owner.perform(output.job) } as const;
        for (const more of this.messenger.handle(done, this.now())) outputs.push(more);
      } else if (output.type === 'save') this.owner?.save();
      else if (output.type === 'close') this.ports.get(output.link)?.close();
      else if (output.type === 'warning') throw output.error;
    }
    this.#arm();
  }

  #forged(frame: Uint8Array): Uint8Array {
    if (!this.liar || !isBeacon(frame)) return frame;
    return encodeFrame({ type: 'clock', time: ORIGIN + this.#queue.now + this.liar.lie(this.clockError) });
  }

  #arm(): void {
    const { deadline } = this.messenger;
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
