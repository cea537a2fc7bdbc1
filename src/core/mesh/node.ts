/**
 * A member of the mesh, as a state machine: an event and the time go in, frames and news come out.
 * It has no identity and does no pairings. The app, the tests and the simulator all run this one class.
 */
import { epochAt, type LocalTime, MAX_EPOCHS_AHEAD, oldestEpochAt } from '../clock/epoch.ts';
import { HURRIED_INTERVAL_MS, MeshClock, VOTE_INTERVAL_MS } from '../clock/mesh-clock.ts';
import type { Vote, VoteRule } from '../clock/vote.ts';
import type { Uniform } from '../util/random.ts';
import { Flood, type FloodOutput } from './flood.ts';
import { decodeFrame, encodeFrame, FIRST_WIRE_VERSION, isSpoken, WIRE_VERSION } from './frames.ts';
import { Link, type LinkFault } from './link.ts';
import type { Digest } from './packet-id.ts';
import type { PacketStore } from './store.ts';
import { Traffic } from './traffic.ts';
import { BATCH_MS, TIMEOUT_CHECK_MS, VOTE_JITTER_MS } from './tuning.ts';

/** If the neighbours do not agree after two votes, our clock is as good as it is going to get. */
const SYNC_GRACE_MS = 2 * VOTE_INTERVAL_MS + 2_000;

export type MeshEvent =
  /** `window`: how many bytes may wait in the carrier. The smaller, the fresher a beacon when it leaves. */
  | { type: 'linkUp'; link: number; window: number }
  | { type: 'linkDown'; link: number }
  | { type: 'received'; link: number; bytes: Uint8Array }
  /** This many of the bytes to `transmit` have left. */
  | { type: 'sent'; link: number; bytes: number }
  | { type: 'publish'; packet: Uint8Array }
  /** The deadline has come. Harmless at any other time. */
  | { type: 'tick' };

export type CloseReason = 'notFosam' | 'self' | 'badFrame' | LinkFault;

export type MeshOutput =
  | { type: 'transmit'; link: number; frame: Uint8Array }
  /** The node has let go of this link; the carrier should too. */
  | { type: 'close'; link: number; reason: CloseReason }
  /** The other end has said hello, and is now a neighbour. */
  | { type: 'greeted'; link: number }
  | { type: 'vote'; vote: Vote }
  | FloodOutput;

export interface MeshOptions {
  voteRule: VoteRule;
  storeBytes: number;
  uniform: Uniform;
  digest: Digest;
}

export class MeshNode {
  readonly clock: MeshClock;
  readonly traffic = new Traffic();
  readonly #flood: Flood;
  readonly #links = new Map<number, Link>();
  readonly #uniform: Uniform;
  readonly #timers: { vote: number; batch: number; checkTimeouts: number };
  readonly #batchPhase: number;
  #votedAt = Number.NEGATIVE_INFINITY;
  #outputs: MeshOutput[] = [];

  constructor(options: MeshOptions, now: LocalTime) {
    this.#uniform = options.uniform;
    this.clock = new MeshClock(options.voteRule, options.uniform, now);
    const emit = (output: MeshOutput): void => void this.#outputs.push(output);
    this.#flood = new Flood(options.storeBytes, options.digest, this.traffic, emit, now.monotonic);
    this.#batchPhase = Math.floor(options.uniform() * BATCH_MS);
    this.#timers = {
      vote: now.monotonic + options.uniform() * VOTE_INTERVAL_MS,
      batch: Number.POSITIVE_INFINITY,
      checkTimeouts: now.monotonic + TIMEOUT_CHECK_MS,
    };
    this.#followClock(now);
  }

  /** When, on the monotonic clock, the node next needs a `tick`. */
  get deadline(): number {
    return Math.min(this.#timers.vote, this.#timers.batch, this.#timers.checkTimeouts);
  }

  get store(): PacketStore {
    return this.#flood.store;
  }

  /** The links whose other end has said hello. */
  get neighbours(): Readonly<Link>[] {
    return [...this.#links.values()].filter((link) => link.greeted);
  }

  /** Whether a packet sealed now would find a taker, and bear an epoch that the mesh believes. */
  readyToPublish(now: LocalTime): boolean {
    return (
      this.clock.inSync || this.neighbours.some((link) => now.monotonic - link.openedAt >= SYNC_GRACE_MS)
    );
  }

  handle(event: MeshEvent, now: LocalTime): MeshOutput[] {
    this.clock.noticeJump(now);
    this.#followClock(now);
    this.#dispatch(event, now);
    if (this.store.hasBatch && this.#timers.batch === Number.POSITIVE_INFINITY) {
      // On a fixed beat: a delay counted from the packet would tell when it came, and so from where.
      this.#timers.batch =
        (Math.floor((now.monotonic - this.#batchPhase) / BATCH_MS) + 1) * BATCH_MS + this.#batchPhase;
    }
    const outputs = this.#outputs;
    this.#outputs = [];
    return outputs;
  }

  #dispatch(event: MeshEvent, now: LocalTime): void {
    if (event.type === 'tick') this.#onTick(now);
    else if (event.type === 'publish') this.#flood.publish(event.packet, now.monotonic);
    else if (event.type === 'linkUp') this.#open(event.link, event.window, now);
    else {
      const link = this.#links.get(event.link);
      if (!link) return;
      if (event.type === 'linkDown') this.#drop(link, now.monotonic);
      else if (event.type === 'received') this.#onBytes(link, event.bytes, now);
      else {
        link.inFlight -= event.bytes;
        link.drainedAt = now.monotonic;
      }
      this.#pump(link, now);
    }
  }

  #open(id: number, window: number, now: LocalTime): void {
    const link = new Link(id, window, Math.floor(this.#uniform() * 2 ** 48), now.monotonic);
    this.#links.set(id, link);
    this.#transmit(link, encodeFrame({ type: 'hello', version: WIRE_VERSION, nonce: link.nonce }), now);
  }

  #onBytes(link: Link, chunk: Uint8Array, now: LocalTime): void {
    this.traffic.bytesIn += chunk.length;
    for (const bytes of link.read(chunk, now.monotonic)) if (!link.closed) this.#onFrame(link, bytes, now);
    if (link.splitter.broken && !link.closed) {
      this.traffic.drop('malformedFrame');
      this.#close(link, link.greeted ? 'badFrame' : 'notFosam', now.monotonic);
    }
  }

  #onFrame(link: Link, bytes: Uint8Array, now: LocalTime): void {
    const frame = isSpoken(bytes, link.version) ? decodeFrame(bytes) : 'unknownFrame';
    if (link.greeted) {
      if (typeof frame === 'string') this.traffic.drop(frame);
      else if (frame.type === 'clock')
        this.clock.hear(link.id, frame.time, Math.round(this.#flood.wants.lagMs), now);
      else this.#flood.receive(link, frame, bytes, now.monotonic);
    } else if (typeof frame === 'string' || frame.type !== 'hello' || frame.version < FIRST_WIRE_VERSION) {
      this.traffic.drop('malformedFrame');
      this.#close(link, 'notFosam', now.monotonic);
    } else {
      link.version = Math.min(frame.version, WIRE_VERSION);
      this.#onHello(link, frame.nonce, now.monotonic);
    }
  }

  #onHello(link: Link, nonce: number, now: number): void {
    const mirror = [...this.#links.values()].find((other) => other.nonce === nonce && !other.greeted);
    if (mirror) {
      for (const end of new Set([link, mirror])) this.#close(end, 'self', now);
    } else {
      link.greeted = true;
      this.#flood.onGreeted(link, nonce, now);
      this.#outputs.push({ type: 'greeted', link: link.id });
    }
  }

  #onTick(now: LocalTime): void {
    const timers = this.#timers;
    if (now.monotonic >= timers.vote) this.#vote(now.monotonic);
    if (now.monotonic >= timers.batch) {
      timers.batch = Number.POSITIVE_INFINITY;
      this.store.closeBatch();
    }
    if (now.monotonic >= timers.checkTimeouts) {
      timers.checkTimeouts = now.monotonic + TIMEOUT_CHECK_MS;
      if (this.clock.hurried) this.#hurry(now.monotonic);
      for (const link of this.#links.values()) this.#checkTimeouts(link, now.monotonic);
      this.#flood.checkTimeouts(this.#links.values(), now.monotonic);
    }
    for (const link of this.#links.values()) {
      if (link.listeningUntil !== null && now.monotonic >= link.listeningUntil) link.listeningUntil = null;
      this.#pump(link, now);
    }
  }

  #vote(now: number): void {
    this.#votedAt = now;
    this.#timers.vote = now + VOTE_INTERVAL_MS + this.#jitter();
    const vote = this.clock.round(now);
    if (vote) this.#outputs.push({ type: 'vote', vote });
    for (const link of this.#links.values()) link.beaconDue = true;
  }

  #hurry(now: number): void {
    const soon = Math.max(this.#votedAt + HURRIED_INTERVAL_MS, now + VOTE_JITTER_MS) + this.#jitter();
    if (this.#timers.vote - soon > 2 * VOTE_JITTER_MS) this.#timers.vote = soon;
  }

  #jitter(): number {
    return (2 * this.#uniform() - 1) * VOTE_JITTER_MS;
  }

  #checkTimeouts(link: Link, now: number): void {
    const fault = link.fault(now);
    if (fault) this.#close(link, fault, now);
  }

  #followClock(now: LocalTime): void {
    const newest = epochAt(this.clock.meshTime(now)) + MAX_EPOCHS_AHEAD;
    this.#flood.setEpochWindow(oldestEpochAt(this.clock.erasureTime(now)), newest);
  }

  /** Fills the link's window. A beacon goes first, and is stamped here, as it leaves. */
  #pump(link: Link, now: LocalTime): void {
    while (link.greeted && !link.closed && link.inFlight < link.window) {
      const frame = link.beaconDue
        ? encodeFrame({ type: 'clock', time: this.clock.meshTime(now) })
        : this.#flood.nextFrame(link, now.monotonic);
      if (!frame) return;
      link.beaconDue = false;
      this.#transmit(link, frame, now);
    }
  }

  #transmit(link: Link, frame: Uint8Array, now: LocalTime): void {
    if (link.inFlight === 0) link.drainedAt = now.monotonic;
    link.inFlight += frame.length;
    link.flow.bytesOut += frame.length;
    this.traffic.bytesOut += frame.length;
    this.#outputs.push({ type: 'transmit', link: link.id, frame });
  }

  #close(link: Link, reason: CloseReason, now: number): void {
    this.#drop(link, now);
    this.#outputs.push({ type: 'close', link: link.id, reason });
  }

  #drop(link: Link, now: number): void {
    link.close();
    this.#links.delete(link.id);
    this.clock.forget(link.id);
    this.#flood.onLinkClosed(link, now);
  }
}
