/**
 * Links as Bluetooth LE gives them: reliable byte pipes. All the links of a device share its one radio,
 * both ways. A lost fragment is sent again at the next connection event, so loss costs time, not bytes.
 */
import type { Scenario } from '../core/api/simulator.ts';
import type { Uniform } from '../core/util/random.ts';
import type { Device, Port } from './device.ts';
import type { EventQueue } from './event-queue.ts';
import { stream } from './prng.ts';

const CONNECTION_INTERVAL_MS = 30;
const FRAGMENT_BYTES = 244;
const WINDOW_BYTES = 8 * FRAGMENT_BYTES;
/** Well inside the time after which a node gives up on a link that does not drain. */
const REPORT_MS = 10_000;

export class Air {
  readonly queue: EventQueue;
  readonly #msPerByte: number;
  readonly #loss: number;
  readonly #uniform: Uniform;

  constructor(queue: EventQueue, { bandwidth, loss, seed }: Scenario) {
    this.queue = queue;
    this.#msPerByte = 8 / (1000 * bandwidth);
    this.#loss = loss;
    this.#uniform = stream(seed, 'loss');
  }

  /** `a` is the one that dials. */
  connect(a: Device, b: Device, wired: boolean): void {
    if (a.ports.has(b.index)) return;
    a.ports.set(b.index, new Pipe(this, a, b, wired, true));
    b.ports.set(a.index, new Pipe(this, b, a, wired, false));
    a.handle({ type: 'linkUp', link: b.index, window: WINDOW_BYTES });
    b.handle({ type: 'linkUp', link: a.index, window: WINDOW_BYTES });
  }

  /** Books both radios for `bytes`, and returns when the last of them has crossed. */
  book(from: Device, to: Device, bytes: number, notBefore: number): number {
    const retries = this.#retries(bytes);
    if (retries === Number.POSITIVE_INFINITY) return retries;
    const airtime = (bytes + retries * Math.min(bytes, FRAGMENT_BYTES)) * this.#msPerByte;
    from.busyUntil = Math.max(from.busyUntil, this.queue.now) + airtime;
    to.busyUntil = Math.max(to.busyUntil, this.queue.now) + airtime;
    return Math.max(from.busyUntil, to.busyUntil, notBefore) + retries * CONNECTION_INTERVAL_MS;
  }

  #retries(bytes: number): number {
    if (this.#loss === 0) return 0;
    if (this.#loss === 1) return Number.POSITIVE_INFINITY;
    let retries = 0;
    for (let left = bytes; left > 0; left -= FRAGMENT_BYTES) {
      retries += Math.floor(Math.log(1 - this.#uniform()) / Math.log(this.#loss));
    }
    return retries;
  }
}

/** A radio hands over what it has received on a beat of its own. */
function nextConnectionEvent({ index }: Device, time: number): number {
  return Math.ceil((time + index) / CONNECTION_INTERVAL_MS) * CONNECTION_INTERVAL_MS - index;
}

/** One direction of a link. */
class Pipe implements Port {
  readonly peer: Device;
  readonly since: number;
  readonly dialled: boolean;
  readonly wired: boolean;
  readonly #air: Air;
  readonly #owner: Device;
  #open = true;
  #clearAt = 0;
  #unreported = 0;
  #reportedAt: number;
  #reporting = false;

  constructor(air: Air, owner: Device, peer: Device, wired: boolean, dialled: boolean) {
    this.#air = air;
    this.#owner = owner;
    this.peer = peer;
    this.wired = wired;
    this.dialled = dialled;
    this.since = this.#reportedAt = air.queue.now;
  }

  send(bytes: Uint8Array): void {
    this.#clearAt = this.#air.book(this.#owner, this.peer, bytes.length, this.#clearAt);
    if (this.#clearAt === Number.POSITIVE_INFINITY) return;
    this.#air.queue.at(nextConnectionEvent(this.peer, this.#clearAt), () => {
      if (this.#open) this.peer.handle({ type: 'received', link: this.#owner.index, bytes });
    });
    this.#unreported += bytes.length;
    this.#reportIfNeeded();
  }

  /** Both ends learn of it at once, and whatever was under way is lost. */
  close(): void {
    if (!this.#open) return;
    this.#open = false;
    this.#owner.ports.delete(this.peer.index);
    this.peer.ports.get(this.#owner.index)?.close();
    this.#owner.handle({ type: 'linkDown', link: this.peer.index });
  }

  /** The node acts on `sent` only when its window fills, so reporting in bulk halves the events of a run. */
  #reportIfNeeded(): void {
    const { queue } = this.#air;
    const needed = this.#unreported >= WINDOW_BYTES / 2 || queue.now - this.#reportedAt >= REPORT_MS;
    if (this.#reporting || !needed) return;
    const bytes = this.#unreported;
    this.#unreported = 0;
    this.#reporting = true;
    queue.at(this.#clearAt, () => {
      if (!this.#open) return;
      this.#reporting = false;
      this.#reportedAt = queue.now;
      this.#owner.handle({ type: 'sent', link: this.peer.index, bytes });
      this.#reportIfNeeded();
    });
  }
}
