/** One link test on one link. The ends take turns: each times some round trips, and then sends as fast as it can. */
import type { Pipe } from '../../links/pipe.ts';
import { encodeSign, type Sign, SignReader } from './wire.ts';

/** Both turns fit into a link's tenure, in which nobody can displace it. */
const PINGS = { most: 20, forMs: 2_000 };
const SEND_MS = 4_000;
const FILLER_BYTES = 512;
/** For the other end to get the last word, and hang up. */
const PARTING_MS = 2_000;
const SILENCE_MS = 15_000;
/** An honest end is never more than two signs ahead. */
const MAX_UNREAD = 8;

export interface Measurement {
  sentBitsPerSecond: number;
  receivedBitsPerSecond: number;
  roundTripsMs: number[];
  dBmHere: number | null;
  dBmThere: number | null;
}

type Arrival = Sign & { at: number; fillerBefore: number };

export class Session {
  readonly #pipe: Pipe;
  readonly #unread: Arrival[] = [];
  #fillerBytes = 0;
  #wake = (): void => undefined;

  constructor(pipe: Pipe) {
    this.#pipe = pipe;
    const { stream } = pipe;
    const reader = new SignReader();
    stream.on('error', () => undefined).once('close', () => this.#wake());
    stream.on('data', (bytes: Uint8Array) => {
      try {
        for (const sign of reader.push(bytes)) this.#note(sign);
      } catch (error) {
        stream.destroy(error as Error);
      }
    });
  }

  /** Rejects unless the other end is a link test too. */
  async greet(): Promise<void> {
    await this.#say({ type: 'greeting' });
    await this.#hear('greeting');
  }

  /** Rejects if the link ends first. The end that `leads` has the first turn. */
  async run(leads: boolean): Promise<Measurement> {
    const early = leads ? await this.#speak() : null;
    const received = await this.#listen();
    const sent = early ?? (await this.#speak());
    if (leads) await this.#until(() => false, PARTING_MS);
    return { ...sent, ...received };
  }

  async #speak(): Promise<Pick<Measurement, 'sentBitsPerSecond' | 'roundTripsMs' | 'dBmThere'>> {
    const roundTripsMs: number[] = [];
    for (
      const end = performance.now() + PINGS.forMs;
      roundTripsMs.length < PINGS.most && performance.now() < end;
    ) {
      const askedAt = performance.now();
      await this.#say({ type: 'ping' });
      roundTripsMs.push((await this.#hear('pong')).at - askedAt);
    }
    await this.#say({ type: 'start' });
    for (const end = performance.now() + SEND_MS; performance.now() < end; )
      await this.#say({ type: 'filler', bytes: FILLER_BYTES });
    await this.#say({ type: 'stop' });
    const { bitsPerSecond, dBm } = await this.#hear('result');
    return { sentBitsPerSecond: bitsPerSecond, roundTripsMs, dBmThere: dBm };
  }

  async #listen(): Promise<Pick<Measurement, 'receivedBitsPerSecond' | 'dBmHere'>> {
    let start = await this.#hear('ping', 'start');
    for (; start.type === 'ping'; start = await this.#hear('ping', 'start'))
      await this.#say({ type: 'pong' });
    const stop = await this.#hear('stop');
    const bitsPerSecond =
      (8_000 * (stop.fillerBefore - start.fillerBefore)) / Math.max(stop.at - start.at, 1);
    const dBm = this.#pipe.signal?.() ?? null;
    await this.#say({ type: 'result', bitsPerSecond, dBm });
    return { receivedBitsPerSecond: Math.round(bitsPerSecond), dBmHere: dBm };
  }

  #note(sign: Sign): void {
    if (sign.type === 'filler') {
      this.#fillerBytes += sign.bytes;
      return;
    }
    this.#unread.push({ ...sign, at: performance.now(), fillerBefore: this.#fillerBytes });
    if (this.#unread.length > MAX_UNREAD) this.#pipe.stream.destroy();
    this.#wake();
  }

  /** A write that is under way when a stream is destroyed is never called back. */
  async #say(sign: Sign): Promise<void> {
    let written = false;
    this.#pipe.stream.write(encodeSign(sign), () => {
      written = true;
      this.#wake();
    });
    await this.#until(() => written);
    if (this.#pipe.stream.destroyed) throw new Error('The link ended.');
  }

  async #hear<Type extends Sign['type']>(...types: Type[]): Promise<Arrival & { type: Type }> {
    await this.#until(() => this.#unread.length > 0);
    const arrival = this.#unread.shift();
    if (!types.some((type) => type === arrival?.type))
      throw new Error('The link ended, or the other end is out of step.');
    return arrival as Arrival & { type: Type };
  }

  /** Ends the link if it takes too long. */
  async #until(isDone: () => boolean, limitMs = SILENCE_MS): Promise<void> {
    const end = performance.now() + limitMs;
    while (!isDone() && !this.#pipe.stream.destroyed) {
      if (performance.now() >= end) this.#pipe.stream.destroy();
      else await this.#pause(end - performance.now());
    }
  }

  /** Ends early if anything happens on the link. */
  #pause(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms);
      this.#wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
