/**
 * A byte stream over chunks, in link version 2: selective repeat. The air loses nothing, but Windows can
 * reorder chunks and macOS drops them. Each ack tells the receiver's whole state, so any ack may be lost too.
 */
import { Duplex } from 'node:stream';
import { Refusal } from '../../../core/util/refusal.ts';
import { type Chunk, SEQUENCE_MODULUS } from './chunks.ts';
import { ACK_EVERY, MAX_FLIGHT, Pace } from './pace.ts';

/** A chunk is lost, and not merely late, once one sent this much later has arrived. */
const OVERTAKEN_BY = 3;

interface Outgoing {
  sequence: number;
  bytes: Uint8Array;
  state: 'due' | 'flying' | 'arrived';
  attempts: number;
  /** Of its last attempt, among all of this channel's. */
  serial: number;
  sentAt: number;
}

export class ResendingChannel extends Duplex {
  resentChunks = 0;
  readonly #payloadBytes: number;
  readonly #send: (chunk: Chunk) => void;
  readonly #now: () => number;

  readonly #pace = new Pace();
  #writing: { rest: Uint8Array; done(): void } | undefined;
  /** From the oldest that the other end has not consumed. */
  readonly #outgoing: Outgoing[] = [];
  #consumedThere = 0;
  #serial = 0;
  #newestArrived = 0;
  /** Losses up to this serial belong to a burst for which the pace has already dropped. */
  #slowedThrough = 0;
  #waitingSince = 0;

  /** From the next to be consumed, with holes. */
  readonly #held: (Uint8Array | undefined)[] = [];
  #consumed = 0;
  #unacknowledged = 0;
  #readerIsBehind = false;

  constructor(chunkBytes: number, send: (chunk: Chunk) => void, now: () => number) {
    super();
    this.#payloadBytes = chunkBytes - 1;
    this.#send = send;
    this.#now = now;
  }

  receive(chunk: Chunk): void {
    if (chunk.type === 'data') this.#takeData(chunk);
    else if (chunk.type === 'ack') this.#takeAck(chunk);
    else this.destroy(new Refusal('badChunk', 'a chunk was sent out of turn'));
  }

  /** To be called four times a second. */
  tick(): void {
    if (this.#unacknowledged > 0) this.#acknowledge();
    const [oldest] = this.#outgoing;
    if (!oldest || this.#now() - this.#waitingSince < this.#pace.patienceMs) return;
    this.#waitingSince = this.#now();
    this.#pace.timedOut();
    for (const chunk of this.#flying()) chunk.state = 'due';
    // Even if it has arrived: the ack that said it was consumed may be what was lost.
    oldest.state = 'due';
    this.#transmit();
  }

  /** Writes that have queued share chunks. */
  override _writev(writes: { chunk: Uint8Array }[], done: () => void): void {
    this.#writing = { rest: Buffer.concat(writes.map(({ chunk }) => chunk)), done };
    this.#transmit();
  }

  override _read(): void {
    this.#readerIsBehind = false;
    if (this.#consume() > 0) this.#acknowledge();
  }

  #takeData({ sequence, bytes }: Extract<Chunk, { type: 'data' }>): void {
    const place = distance(this.#consumed, sequence);
    const expected = place === 0 && this.#held.length === 0;
    // Anything beyond the window is a copy of a chunk that has been consumed.
    if (place < MAX_FLIGHT) this.#held[place] ??= bytes;
    this.#consume();
    if (++this.#unacknowledged >= ACK_EVERY || !expected) this.#acknowledge();
  }

  #consume(): number {
    const before = this.#consumed;
    while (this.#held[0] && !this.#readerIsBehind) {
      this.#consumed++;
      if (!this.push(this.#held.shift())) this.#readerIsBehind = true;
    }
    return this.#consumed - before;
  }

  #acknowledge(): void {
    this.#unacknowledged = 0;
    const held = this.#held.reduce((bits, bytes, place) => (bytes ? bits + 2 ** place : bits), 0);
    this.#send({ type: 'ack', next: this.#consumed % SEQUENCE_MODULUS, held });
  }

  #takeAck({ next, held }: Extract<Chunk, { type: 'ack' }>): void {
    const consumed = distance(this.#consumedThere, next);
    // A later ack has overtaken this one.
    if (consumed > this.#outgoing.length) return;
    const wasFull = this.#flying().length >= this.#pace.flight;
    for (const [place, chunk] of this.#outgoing.entries()) {
      const isThere = place < consumed || ((held >>> (place - consumed)) & 1) === 1;
      if (isThere && chunk.state !== 'arrived') this.#arrived(chunk, wasFull);
    }
    this.#outgoing.splice(0, consumed);
    this.#consumedThere += consumed;
    for (const chunk of this.#flying()) {
      if (chunk.serial + OVERTAKEN_BY <= this.#newestArrived) this.#lost(chunk);
    }
    this.#transmit();
  }

  #arrived(chunk: Outgoing, flightWasFull: boolean): void {
    chunk.state = 'arrived';
    this.#waitingSince = this.#now();
    // Nobody can tell which of several attempts it was that arrived.
    if (chunk.attempts > 1) return;
    this.#newestArrived = Math.max(this.#newestArrived, chunk.serial);
    this.#pace.arrived(this.#now() - chunk.sentAt, flightWasFull);
  }

  #lost(chunk: Outgoing): void {
    chunk.state = 'due';
    if (chunk.serial <= this.#slowedThrough) return;
    this.#slowedThrough = this.#serial;
    this.#pace.lost();
  }

  #transmit(): void {
    for (let room = this.#pace.flight - this.#flying().length; room > 0; room--) {
      const chunk = this.#outgoing.find(({ state }) => state === 'due') ?? this.#cut();
      if (!chunk) break;
      if (chunk.attempts++ > 0) this.resentChunks++;
      Object.assign(chunk, { state: 'flying', serial: ++this.#serial, sentAt: this.#now() });
      this.#send({ type: 'data', sequence: chunk.sequence, bytes: chunk.bytes });
    }
    const writing = this.#writing;
    if (!writing || writing.rest.length > 0) return;
    this.#writing = undefined;
    writing.done();
  }

  /** The next chunk of what is being written, if the other end has room for it. */
  #cut(): Outgoing | undefined {
    const writing = this.#writing;
    if (!writing?.rest.length || this.#outgoing.length >= MAX_FLIGHT) return undefined;
    if (this.#outgoing.length === 0) this.#waitingSince = this.#now();
    const bytes = writing.rest.subarray(0, this.#payloadBytes);
    writing.rest = writing.rest.subarray(bytes.length);
    const sequence = (this.#consumedThere + this.#outgoing.length) % SEQUENCE_MODULUS;
    const chunk: Outgoing = { sequence, bytes, state: 'due', attempts: 0, serial: 0, sentAt: 0 };
    this.#outgoing.push(chunk);
    return chunk;
  }

  #flying(): Outgoing[] {
    return this.#outgoing.filter(({ state }) => state === 'flying');
  }
}

/** How far a sequence number lies ahead of a count of chunks. */
function distance(count: number, sequence: number): number {
  return (sequence + SEQUENCE_MODULUS - (count % SEQUENCE_MODULUS)) % SEQUENCE_MODULUS;
}
