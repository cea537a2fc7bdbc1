/** Counters, from the start of the run. None depends on whether a packet decrypted. */

export type DropReason =
  | 'malformedFrame'
  | 'unknownFrame'
  | 'malformedPacket'
  | 'tooFarAhead'
  /** Evicted, because the store was full. */
  | 'storeFull'
  /** An id that was announced or requested beyond the link's window, or an answer to no summary. */
  | 'overLimit'
  /** Announced, requested, and never delivered. */
  | 'undelivered';

export class Flow {
  bytesIn = 0;
  bytesOut = 0;
  packetsIn = 0;
  packetsOut = 0;
}

export class Traffic extends Flow {
  /** The part of `bytesOut` that was packets; the rest is overhead. */
  payloadOut = 0;
  /** The part of `bytesIn` that was new packets. */
  payloadIn = 0;
  /** Every packet that comes in is new, duplicate, expired, or dropped as malformed or too far ahead. */
  new = 0;
  duplicate = 0;
  expired = 0;
  /** Packets published in this node's own slots, real and dummy alike. */
  slots = 0;
  readonly drops: Partial<Record<DropReason, number>> = {};

  drop(reason: DropReason, count = 1): void {
    if (count > 0) this.drops[reason] = (this.drops[reason] ?? 0) + count;
  }
}
