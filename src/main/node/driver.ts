/** Runs the core's messenger on real streams, a real timer, and an open profile's workers and vault. */
import { EventEmitter } from 'node:events';
import type { Neighbour, Status } from '../../core/api/mesh.ts';
import type { MeshTime } from '../../core/clock/mesh-time.ts';
import type { CloseReason, MeshNode, MeshOptions } from '../../core/mesh/node.ts';
import { Messenger, type MessengerInput, type MessengerOutput } from '../../core/messenger/messenger.ts';
import type { SendingSettings } from '../../core/messenger/publishing.ts';
import { type Uniform, uniformFrom } from '../../core/util/random.ts';
import { Refusal } from '../../core/util/refusal.ts';
import type { Pipe } from '../links/pipe.ts';
import type { OpenProfile } from './open-profile.ts';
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

type Told = Extract<MessengerOutput, { type: 'packet' | 'vote' | 'greeted' | 'warning' }>;
type DriverEvents = { [Output in Told as Output['type']]: [Output] };

export interface DriverOptions extends Pick<MeshOptions, 'voteRule' | 'storeBytes'> {
  /** In place of the system's randomness for what is timed or drawn, never for keys. */
  uniform?: Uniform | undefined;
}

export class NodeDriver extends EventEmitter<DriverEvents> {
  readonly messenger: Messenger;
  readonly #clock: Clock;
  readonly #pipes = new Map<number, Pipe>();
  #profile: OpenProfile | undefined;
  /** Told when the erasure that they asked for is over, with its error if it failed. */
  readonly #awaitingErasure: ((error: unknown) => void)[] = [];
  #nextLink = 1;
  #timer: NodeJS.Timeout | undefined;
  #armedFor = Number.POSITIVE_INFINITY;
  #stopped = false;

  constructor(clock: Clock, { uniform = uniformFrom(systemRandom), ...options }: DriverOptions) {
    super();
    this.#clock = clock;
    this.messenger = new Messenger({ ...options, uniform, digest: systemDigest }, clock());
    this.#arm();
  }

  get node(): MeshNode {
    return this.messenger.mesh;
  }

  /** Returns once what has expired is erased. A failure of that is a `warning`, and erasure is tried again. */
  async unlock(profile: OpenProfile, settings: SendingSettings): Promise<void> {
    const { chat, keys, pool } = profile;
    this.#profile = profile;
    await this.#untilErased({ type: 'unlock', chat, keys: keys.erasureState, workers: pool.size, settings });
  }

  lock(): void {
    this.handle({ type: 'lock' });
    this.#profile = undefined;
    for (const resolve of this.#awaitingErasure.splice(0)) resolve(undefined);
  }

  async erase(dateConfirmed: boolean): Promise<void> {
    const error = await this.#untilErased({ type: 'erase', dateConfirmed });
    if (error) throw error;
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
    });
    this.handle({ type: 'linkUp', link, window: pipe.window });
  };

  handle(input: MessengerInput): void {
    if (this.#stopped) return;
    const outputs = this.messenger.handle(input, this.#clock());
    // Frames leave before any job starts, so that nothing done with a packet can delay them.
    this.#transmit(outputs);
    this.#arm();
    for (const output of outputs) this.#act(output);
  }

  stop(): void {
    this.lock();
    this.#stopped = true;
    clearTimeout(this.#timer);
    for (const { stream } of this.#pipes.values()) stream.destroy();
  }

  #act(output: MessengerOutput): void {
    switch (output.type) {
      case 'job':
        void this.#profile
          ?.perform(output.job)
          .then((result) => this.handle({ type: 'done', id: output.id, result }));
        break;
      case 'save':
        this.#save();
        break;
      case 'erased':
        for (const resolve of this.#awaitingErasure.splice(0)) resolve(output.error);
        break;
      case 'close':
        this.#pipes.get(output.link)?.stream.destroy(new Refusal(output.reason, CLOSE_CAUSES[output.reason]));
        break;
      case 'greeted':
        this.#pipes.get(output.link)?.onGreeted?.();
        this.emit('greeted', output);
        break;
      case 'packet':
      case 'vote':
      case 'warning':
        (this as EventEmitter).emit(output.type, output);
    }
  }

  #save(): void {
    const profile = this.#profile;
    profile?.save().catch((error: unknown) => {
      if (profile === this.#profile) this.emit('warning', { type: 'warning', error });
    });
  }

  #untilErased(input: MessengerInput): Promise<unknown> {
    if (this.#stopped || !this.#profile) return Promise.resolve();
    return new Promise((resolve) => {
      this.#awaitingErasure.push(resolve);
      this.handle(input);
    });
  }

  /** One write a link, however many frames. */
  #transmit(outputs: MessengerOutput[]): void {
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
    const { deadline } = this.messenger;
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
