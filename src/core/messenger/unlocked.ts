/** What a messenger does beyond relaying, from `unlock` to `lock`: it erases, sends and tries, each on time. */
import { expiryOf, type LocalTime, oldestEpochAt } from '../clock/epoch.ts';
import type { MeshOptions } from '../mesh/node.ts';
import { Eraser, type ErasureState } from './erasure.ts';
import type { Host } from './host.ts';
import type { Task } from './jobs.ts';
import { Publisher } from './publishing.ts';
import { Trials } from './trials.ts';

const UPKEEP_MS = 1_000;

export interface UnlockedOptions extends Pick<MeshOptions, 'digest' | 'uniform'> {
  workers: number;
  /** An erasure that was asked for is over. */
  onErased(error: unknown): void;
}

export class Unlocked {
  eraser: Eraser;
  readonly publisher: Publisher;
  /** Absent until the first erasure is over: a packet that expired under the lock must not be opened. */
  trials: Trials | undefined;
  readonly #host: Host;
  readonly #options: UnlockedOptions;
  #upkeepAt: number;
  #erasureAt = Number.POSITIVE_INFINITY;
  readonly #erasure = { due: false, underWay: false, awaited: false, dateConfirmed: false };

  constructor(host: Host, keys: ErasureState, options: UnlockedOptions) {
    this.eraser = new Eraser(keys);
    this.publisher = new Publisher(host, options);
    this.#host = host;
    this.#options = options;
    this.#upkeepAt = host.now().monotonic + UPKEEP_MS;
  }

  get deadline(): number {
    const never = Number.POSITIVE_INFINITY;
    const { slots } = this.publisher;
    return Math.min(
      this.#upkeepAt,
      this.#erasureAt,
      slots?.deadline ?? never,
      this.trials?.deadline ?? never,
    );
  }

  /** A slot goes first: how long the rest takes depends on what the chat holds. */
  tick({ monotonic }: LocalTime): void {
    const { slots } = this.publisher;
    if (slots && monotonic >= slots.deadline) slots.tick();
    if (monotonic >= this.#upkeepAt) {
      this.#upkeepAt = monotonic + UPKEEP_MS;
      slots?.observe(monotonic);
      this.erase();
    } else if (monotonic >= this.#erasureAt) {
      this.erase();
    }
  }

  /** One erasure runs at a time. One that is asked for during another is made up for after it. */
  erase({ awaited = false, dateConfirmed = false } = {}): void {
    const erasure = this.#erasure;
    erasure.due = true;
    erasure.awaited ||= awaited;
    erasure.dateConfirmed ||= dateConfirmed;
    this.#erasureAt = Number.POSITIVE_INFINITY;
    if (!erasure.underWay) this.#host.start(this.#erase());
  }

  *#erase(): Task {
    const { clock } = this.#host.mesh;
    const erasure = this.#erasure;
    let failure: unknown;
    erasure.underWay = true;
    try {
      while (erasure.due) {
        const now = this.#host.now();
        const times = { system: now.system, erasure: clock.erasureTime(now) };
        const confirmed = erasure.dateConfirmed || clock.systemClock === 'confirmed';
        erasure.due = erasure.dateConfirmed = false;
        this.#erasureAt = now.monotonic + Math.max(expiryOf(oldestEpochAt(times.erasure)) - times.erasure, 1);
        yield* this.eraser.erase(times, confirmed);
      }
    } catch (error) {
      failure = error;
      throw error;
    } finally {
      erasure.underWay = false;
      this.trials ??= new Trials(this.#host, this.#options.workers);
      this.#tidy();
      if (erasure.awaited) this.#options.onErased(failure);
      erasure.awaited = false;
    }
  }

  /** After the keys, and by the date that they went by: history, fragments, and packets that nobody took. */
  #tidy(): void {
    const now = this.#host.now();
    const { outbox, slots } = this.publisher;
    this.#host.chat.tick(now, { believed: this.eraser.believed(now.system), resending: slots !== undefined });
    this.trials?.opener.fragments.expire(now.monotonic);
    outbox.expire(now.mesh);
    this.publisher.flush();
    this.#host.changed();
  }
}
