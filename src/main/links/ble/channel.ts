/**
 * A byte stream over chunks, in link version 1. Neither library says when a chunk has left, and both queue
 * without bound, so the receiver hands out credit. A chunk that is lost or out of turn ends the link.
 */
import { Duplex } from 'node:stream';
import { Refusal } from '../../../core/util/refusal.ts';
import { type Chunk, SEQUENCE_MODULUS } from './chunks.ts';

/** About 2 KiB: enough for a round trip at a 30 ms interval, and little for a clock beacon to wait behind. */
export const WINDOW_CHUNKS = 8;
/** Under the window, so a sender is never left waiting for credit that is still being saved up. */
const CREDIT_BATCH = 4;

export class Channel extends Duplex {
  readonly #payloadBytes: number;
  readonly #send: (chunk: Chunk) => void;
  #writing: { rest: Uint8Array; done(): void } | undefined;
  #credit = WINDOW_CHUNKS;
  #sent = 0;
  #received = 0;
  /** Chunks received for which no credit has gone back yet. */
  #owed = 0;
  #readerIsBehind = false;

  constructor(chunkBytes: number, send: (chunk: Chunk) => void) {
    super();
    this.#payloadBytes = chunkBytes - 1;
    this.#send = send;
  }

  receive(chunk: Chunk): void {
    if (chunk.type === 'credit' && this.#credit + chunk.chunks <= WINDOW_CHUNKS) {
      this.#credit += chunk.chunks;
      this.#transmit();
    } else if (chunk.type === 'data' && this.#expects(chunk.sequence)) {
      this.#received++;
      this.#owed++;
      if (!this.push(chunk.bytes)) this.#readerIsBehind = true;
      this.#repay();
    } else {
      this.destroy(new Refusal('badChunk', 'a chunk was lost, or sent out of turn'));
    }
  }

  override _write(bytes: Uint8Array, _encoding: string, done: () => void): void {
    this.#writing = { rest: bytes, done };
    this.#transmit();
  }

  override _read(): void {
    this.#readerIsBehind = false;
    this.#repay();
  }

  #expects(sequence: number): boolean {
    return sequence === this.#received % SEQUENCE_MODULUS && this.#owed < WINDOW_CHUNKS;
  }

  #transmit(): void {
    const writing = this.#writing;
    if (!writing) return;
    while (this.#credit > 0 && writing.rest.length > 0) {
      const bytes = writing.rest.subarray(0, this.#payloadBytes);
      writing.rest = writing.rest.subarray(bytes.length);
      this.#credit--;
      this.#send({ type: 'data', sequence: this.#sent++ % SEQUENCE_MODULUS, bytes });
    }
    if (writing.rest.length > 0) return;
    this.#writing = undefined;
    writing.done();
  }

  #repay(): void {
    if (this.#readerIsBehind || this.#owed < CREDIT_BATCH) return;
    const chunks = this.#owed;
    this.#owed = 0;
    this.#send({ type: 'credit', chunks });
  }
}
