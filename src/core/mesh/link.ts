/** What the node keeps for each neighbour. */
import { Fifo } from '../util/fifo.ts';
import { Allowance } from './allowance.ts';
import { FrameSplitter } from './frames.ts';
import type { PacketId } from './packet-id.ts';
import { Flow } from './traffic.ts';
import { FAIR_BURST_BYTES, FAIR_BYTES_PER_SECOND } from './tuning.ts';

export class Link {
  readonly id: number;
  readonly nonce: number;
  readonly openedAt: number;
  splitter = new FrameSplitter();
  readonly flow = new Flow();
  /** Its hello has arrived. */
  greeted = false;
  closed = false;
  heardAt: number;

  /** Frames are handed to the carrier only while fewer bytes than this are waiting there. */
  readonly window: number;
  inFlight = 0;
  drainedAt: number;
  beaconDue = true;

  /** For each lane, the place in the store's log of the next packet to announce. */
  readonly cursors: [number, number] = [0, 0];
  /** We announce nothing until it has listed its store, or this time has come. Null after that. */
  listeningUntil: number | null = null;
  /** Ids that we announced and it has not settled. */
  unsettled = 0;
  /** What it asked for, by lane. */
  uploads: [Fifo<PacketId>, Fifo<PacketId>] = [new Fifo(), new Fifo()];
  /** How many ids both lanes hold. */
  queued = 0;
  gone: PacketId[] = [];

  /** Ids that it announced and we have dealt with, but not yet told it so. */
  settled = 0;
  /** Requests that we have yet to send. */
  requests: PacketId[] = [];
  /** Requests that it has yet to answer. */
  owed = 0;
  /** When it last delivered, or else began to owe. */
  deliveredAt: number;
  distrustedUntil = Number.NEGATIVE_INFINITY;

  /** The bytes that it may still bring in the normal lane. */
  readonly allowance: Allowance;

  constructor(id: number, window: number, nonce: number, now: number) {
    this.id = id;
    this.window = window;
    this.nonce = nonce;
    this.openedAt = this.heardAt = this.drainedAt = this.deliveredAt = now;
    this.allowance = new Allowance(FAIR_BYTES_PER_SECOND, FAIR_BURST_BYTES, 'empty', now);
  }

  /** Packets that it brought still name it, and must not keep its buffers alive. */
  close(): void {
    this.closed = true;
    this.splitter = new FrameSplitter();
    this.uploads = [new Fifo(), new Fifo()];
    this.gone = [];
    this.requests = [];
  }
}
