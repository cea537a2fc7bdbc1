/** Runs the core's mesh node on real streams and a real timer. */
import { EventEmitter } from 'node:events';
import type { Neighbour, Status } from '../../core/api/mesh.ts';
import type { MeshTime } from '../../core/clock/mesh-time.ts';
import {
  type CloseReason,
  type MeshEvent,
  MeshNode,
  type MeshOptions,
  type MeshOutput,
} from '../../core/mesh/node.ts';
import { uniformFrom } from '../../core/util/random.ts';
import { Refusal } from '../../core/util/refusal.ts';
import type { Pipe } from '../links/pipe.ts';
import { type Clock, systemDigest, systemRandom } from './system.ts';

/** A link is not read faster than this: about 8,000 small packets a second. */
const MAX_BYTES_PER_SECOND = 4 * 1024 * 1024;
const PACING_MS = 100;

const CLOSE_CAUSES: Record<CloseReason, string> = {
  notFosam: 'the other side does not speak FoSAM',
  self: 'that is this node itself',
  badFrame: 'the other side sent a frame of an impossible length',
  silent: 'the other side fell silent',
  notReading: 'the other side stopped reading',
  notDelivering: 'the other side announced packets and never delivered them',
};

type EventBus = Extract<MeshOutput, { type: 'packet' | 'taken' | 'vote' | 'greeted' }>;
type MeshEvents = { [Output in EventBus as Output['type']]: [Output] } & { linkDown: [] };

export class NodeDriver extends EventEmitter<MeshEvents> {
  readonly node: MeshNode;
  readonly #clock: Clock;
  readonly #pipes = new Map<number, Pipe>();
  #nextLink = 1;
  #timer: NodeJS.Timeout | undefined;
  #armedFor = Number.POSITIVE_INFINITY;
  #stopped = false;

  constructor(clock: Clock, options: Pick<MeshOptions, 'voteRule' | 'storeBytes'>) {
    super();
    this.#clock = clock;
    this.node = new MeshNode(
      { ...options, uniform: uniformFrom(systemRandom), digest: systemDigest },
      clock(),
    );
    this.#arm();
  }

  now(): MeshTime {
    const now = this.#clock();
    this.node.clock.noticeJump(now);
    return { ...now, mesh: this.node.clock.meshTime(now) };
  }

  get sync(): Status['sync'] {
    if (this.node.neighbours.length === 0) return 'alone';
    return this.node.clock.inSync ? 'inSync' : 'syncing';
  }

  pipe(link: number): Pipe | undefined {
    return this.#pipes.get(link);
  }

  neighbours(): Neighbour[] {
    const { clock, neighbours } = this.node;
    return neighbours.flatMap(({ id, openedAt }) => {
      const pipe = this.#pipes.get(id);
      const reading = clock.reading(id);
      if (!pipe) return [];
      return {
        id,
        kind: pipe.kind,
        address: pipe.address,
        ageMs: Math.round(this.#clock().monotonic - openedAt),
        clockOffsetMs: reading ? reading.offset - clock.offset : null,
        clock: reading?.standing ?? 'unknown',
      };
    });
  }

  readonly attach = (pipe: Pipe): void => {
    const link = this.#nextLink++;
    const { stream } = pipe;
    // Whoever made the pipe reports its errors. Here, only its end matters.
    stream.on('error', () => undefined);
    if (this.#stopped || stream.destroyed) return void stream.destroy();
    this.#pipes.set(link, pipe);
    const pace = pacer(stream, this.#clock);
    stream.on('data', (bytes: Uint8Array) => {
      this.handle({ type: 'received', link, bytes });
      pace(bytes.length);
    });
    stream.once('end', () => stream.destroy());
    stream.once('close', () => {
      this.#pipes.delete(link);
      this.handle({ type: 'linkDown', link });
      this.emit('linkDown');
    });
    this.handle({ type: 'linkUp', link, window: pipe.window });
  };

  handle(event: MeshEvent): void {
    if (this.#stopped) return;
    const outputs = this.node.handle(event, this.#clock());
    // Frames leave before anyone hears of a packet, so that nothing done with it can delay them.
    this.#transmit(outputs);
    this.#arm();
    for (const output of outputs) {
      if (output.type === 'close') {
        this.#pipes.get(output.link)?.stream.destroy(new Refusal(output.reason, CLOSE_CAUSES[output.reason]));
      } else if (output.type !== 'transmit') {
        if (output.type === 'greeted') this.#pipes.get(output.link)?.onGreeted?.();
        (this as EventEmitter).emit(output.type, output);
      }
    }
  }

  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#timer);
    for (const { stream } of this.#pipes.values()) stream.destroy();
  }

  /** One write a link, however many frames. */
  #transmit(outputs: MeshOutput[]): void {
    const byLink = new Map<number, Uint8Array[]>();
    for (const output of outputs) {
      if (output.type !== 'transmit') continue;
      const frames = byLink.get(output.link) ?? [];
      frames.push(output.frame);
      byLink.set(output.link, frames);
    }
    for (const [link, frames] of byLink) {
      const bytes = Buffer.concat(frames);
      this.#pipes.get(link)?.stream.write(bytes, (error) => {
        if (!error) this.handle({ type: 'sent', link, bytes: bytes.length });
      });
    }
  }

  #arm(): void {
    const { deadline } = this.node;
    if (deadline >= this.#armedFor) return;
    this.#armedFor = deadline;
    clearTimeout(this.#timer);
    const fire = (): void => {
      this.#armedFor = Number.POSITIVE_INFINITY;
      this.handle({ type: 'tick' });
    };
    this.#timer = setTimeout(fire, Math.max(Math.ceil(deadline - this.#clock().monotonic), 1));
  }
}

/** Returns the function to call with each length read. It pauses a stream that runs ahead of the limit. */
function pacer(stream: Pipe['stream'], clock: Clock): (length: number) => void {
  let paidUntil = 0;
  return (length) => {
    const now = clock().monotonic;
    paidUntil = Math.max(paidUntil, now) + (1000 * length) / MAX_BYTES_PER_SECOND;
    if (paidUntil - now < PACING_MS) return;
    stream.pause();
    setTimeout(() => stream.resume(), paidUntil - now - PACING_MS / 2).unref();
  };
}
