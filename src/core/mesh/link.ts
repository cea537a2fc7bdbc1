/** What the node keeps for each neighbour. */
import { MAX_FRAME_BYTES } from '../limits.ts';
import { Fifo } from '../util/fifo.ts';
import { Allowance } from './allowance.ts';
import type { Backlog } from './backlog.ts';
import { FIRST_WIRE_VERSION, FrameSplitter } from './frames.ts';
import type { PacketId } from './packet-id.ts';
import { Pipeline } from './pipeline.ts';
import type { Reconciliation } from './reconciliation.ts';
import { Flow } from './traffic.ts';
import {
  FAIR_BURST_BYTES,
  FAIR_BYTES_PER_SECOND,
  GIVE_UP_MS,
  MAX_IDS_PER_FRAME,
  SILENCE_MS,
  SLOWEST_BYTES_PER_SECOND,
} from './tuning.ts';

export type LinkFault = 'silent' | 'notReading' | 'notDelivering';

export class Link {
  readonly id: number;
  readonly nonce: number;
  readonly openedAt: number;
  splitter = new FrameSplitter();
  readonly flow = new Flow();
  /** Its hello has arrived. */
  greeted = false;
  /** The lower of the two hellos' versions. */
  version = FIRST_WIRE_VERSION;
  closed = false;
  heardAt: number;
  /** When the first byte came of the frame that the splitter is filling. */
  frameBeganAt: number;

  /** Frames are handed to the carrier only while fewer bytes than this are waiting there. */
  readonly window: number;
  inFlight = 0;
  drainedAt: number;
  beaconDue = true;

  /** For each lane, the place in the store's log of the next packet to announce. */
  readonly cursors: [number, number] = [0, 0];
  /** The store's `nextPlace` when both cursors were last seen at the end. It spares looking again. */
  caughtUpAt = 0;
  /** Packets before this place came before its hello. They are listed from the backlog, if at all. */
  firstPlace = 0;
  backlog: Backlog | undefined;
  /** False while neither the backlog nor the reconciliation has anything to send, which is nearly always. */
  catchingUp = true;
  /** Decides what enters the backlog. In version 1 there is none, and everything does. */
  reconciliation: Reconciliation | undefined;
  /** In version 1, we announce nothing until it has listed its store, or this time has come. Null after that. */
  listeningUntil: number | null = null;
  /** Ids that we announced and it has not settled. */
  unsettled = 0;
  /** What it asked for, by lane. */
  uploads: [Fifo<PacketId>, Fifo<PacketId>] = [new Fifo(), new Fifo()];
  /** How many ids both lanes hold. */
  queued = 0;
  gone: PacketId[] = [];

  readonly pipeline: Pipeline;
  /** The bytes that it may still bring in the normal lane. */
  readonly allowance: Allowance;

  constructor(id: number, window: number, nonce: number, now: number) {
    this.id = id;
    this.window = window;
    this.nonce = nonce;
    this.openedAt = this.heardAt = this.drainedAt = this.frameBeganAt = now;
    this.pipeline = new Pipeline(now);
    this.allowance = new Allowance(FAIR_BYTES_PER_SECOND, FAIR_BURST_BYTES, 'empty', now);
  }

  /** The frames that `chunk` completes. */
  read(chunk: Uint8Array, now: number): Uint8Array[] {
    const betweenFrames = this.splitter.buffered === 0;
    const frames = this.splitter.push(chunk);
    if (betweenFrames || frames.length > 0) this.frameBeganAt = now;
    this.heardAt = now;
    this.flow.bytesIn += chunk.length;
    return frames;
  }

  /**
   * Whether a packet that was due within `limitMs` of `since` is late. One that began to arrive in time is
   * not, while its bytes keep coming at the slowest rate or better. No later frame can extend the wait.
   */
  overdue(since: number, limitMs: number, now: number): boolean {
    if (now - since <= limitMs) return false;
    if (!this.splitter.inPacket || this.frameBeganAt - since > limitMs) return true;
    const paidUntil = this.frameBeganAt + slowestMs(this.splitter.buffered);
    return now - Math.min(paidUntil, this.heardAt) > limitMs;
  }

  /** It waits for room for a whole frame, or a window that opens by one id at a time would get a frame for each. */
  mayAnnounce(window: number): boolean {
    return this.listeningUntil === null && window - this.unsettled - this.queued >= MAX_IDS_PER_FRAME;
  }

  /** Why the link should be given up, if it should. */
  fault(now: number): LinkFault | undefined {
    if (now - (this.greeted ? this.heardAt : this.openedAt) > SILENCE_MS) return 'silent';
    const patience = Math.max(GIVE_UP_MS, slowestMs(Math.min(this.inFlight, MAX_FRAME_BYTES)));
    if (this.inFlight > 0 && now - this.drainedAt > patience) return 'notReading';
    const { asked, deliveredAt } = this.pipeline;
    return asked.length > 0 && this.overdue(deliveredAt, GIVE_UP_MS, now) ? 'notDelivering' : undefined;
  }

  /** Packets that it brought still name it, and must not keep its buffers alive. */
  close(): void {
    this.closed = true;
    this.splitter = new FrameSplitter();
    this.uploads = [new Fifo(), new Fifo()];
    this.gone = [];
    this.backlog = this.reconciliation = undefined;
  }
}

function slowestMs(bytes: number): number {
  return (1000 * bytes) / SLOWEST_BYTES_PER_SECOND;
}
