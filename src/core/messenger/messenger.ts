/**
 * A whole node as one state machine: an input and the time go in, frames and jobs come out. It has no I/O,
 * timer or promise, and holds no key. The app, the demo, the simulator and the tests only drive it.
 * A relay is a messenger that is never unlocked.
 */
import type { Chat } from '../chat/chat.ts';
import type { LocalTime } from '../clock/epoch.ts';
import type { MeshTime } from '../clock/mesh-time.ts';
import { type MeshEvent, MeshNode, type MeshOptions, type MeshOutput } from '../mesh/node.ts';
import { Eraser, type ErasureState } from './erasure.ts';
import type { Host } from './host.ts';
import { type Job, type JobResult, resume, type Task } from './jobs.ts';
import type { SendingSettings } from './publishing.ts';
import type { Trials } from './trials.ts';
import { Unlocked } from './unlocked.ts';

/** However fast letters come, the chat is stored no more often than this. */
const SAVE_INTERVAL_MS = 100;

export type MessengerInput =
  | MeshEvent
  /** `workers`: how many jobs the driver can do at the same time. Answered by `erased`. */
  | { type: 'unlock'; chat: Chat; keys: ErasureState; workers: number; settings: SendingSettings }
  /** Whatever is under way is abandoned, and the answers to its jobs are ignored. */
  | { type: 'lock' }
  | { type: 'configure'; settings: SendingSettings }
  /** Erases without waiting for the deadline, as after a sleep. Answered by `erased`. */
  | { type: 'erase'; dateConfirmed: boolean }
  | { type: 'keyReplaced'; keys: ErasureState }
  /** The user has written something, or has joined a group. */
  | { type: 'written' }
  | { type: 'joined' }
  | { type: 'done'; id: number; result: JobResult };

export type MessengerOutput =
  | MeshOutput
  /** Answer with `done`. */
  | { type: 'job'; id: number; job: Job }
  /** The chat has records to store, and events to tell once they are. */
  | { type: 'save' }
  | { type: 'erased'; error: unknown }
  | { type: 'warning'; error: unknown };

export class Messenger {
  readonly mesh: MeshNode;
  readonly #options: MeshOptions;
  /** Each waits for the answer to the job of that number. */
  readonly #tasks = new Map<number, Task>();
  #jobs = 0;
  #unlocked: Unlocked | undefined;
  #unsaved = false;
  #saveAt = Number.NEGATIVE_INFINITY;
  #now: LocalTime;
  #outputs: MessengerOutput[] = [];

  constructor(options: MeshOptions, now: LocalTime) {
    this.mesh = new MeshNode(options, now);
    this.#options = options;
    this.#now = now;
  }

  /** When, on the monotonic clock, the messenger next needs a `tick`. */
  get deadline(): number {
    if (!this.#unlocked) return this.mesh.deadline;
    const saveAt = this.#unsaved ? this.#saveAt : Number.POSITIVE_INFINITY;
    return Math.min(this.mesh.deadline, this.#unlocked.deadline, saveAt);
  }

  /** How far the keys are erased; absent while locked. */
  get keys(): Readonly<Pick<Eraser, 'oldestEpoch' | 'lastSeen' | 'dateInDoubt' | 'erasedAt'>> | undefined {
    return this.#unlocked?.eraser;
  }

  get trials(): Readonly<Pick<Trials, 'backlog' | 'drops'>> | undefined {
    return this.#unlocked?.trials;
  }

  /** The mesh's own outputs come first, and never depend on the answer to a trial. */
  handle(input: MessengerInput, now: LocalTime): MessengerOutput[] {
    this.#now = now;
    this.#dispatch(input, now);
    this.#unlocked?.trials?.fill(now.monotonic);
    if (this.#unsaved && now.monotonic >= this.#saveAt) {
      this.#unsaved = false;
      this.#saveAt = now.monotonic + SAVE_INTERVAL_MS;
      this.#outputs.push({ type: 'save' });
    }
    const outputs = this.#outputs;
    this.#outputs = [];
    return outputs;
  }

  #dispatch(input: MessengerInput, now: LocalTime): void {
    const unlocked = this.#unlocked;
    switch (input.type) {
      case 'tick':
        if (now.monotonic >= this.mesh.deadline) this.#toMesh(input);
        unlocked?.tick(now);
        break;
      case 'done':
        this.#answer(input.id, input.result);
        break;
      case 'unlock':
        this.#unlock(input);
        break;
      case 'lock':
        this.#lock();
        break;
      case 'configure':
        unlocked?.publisher.configure(input.settings);
        break;
      case 'erase':
        unlocked?.erase({ awaited: true, dateConfirmed: input.dateConfirmed });
        break;
      case 'keyReplaced':
        if (unlocked) unlocked.eraser = new Eraser(input.keys);
        break;
      case 'written':
        unlocked?.publisher.flush();
        break;
      case 'joined':
        unlocked?.trials?.retryPosts();
        break;
      default:
        this.#toMesh(input);
    }
  }

  #toMesh(event: MeshEvent): void {
    for (const output of this.mesh.handle(event, this.#now)) {
      this.#outputs.push(output);
      if (output.type === 'packet') this.#unlocked?.trials?.add(output.id, output.link, output.lane);
      else if (output.type === 'taken' && this.#unlocked?.publisher.outbox.taken(output.id, this.#meshTime()))
        this.#unsaved = true;
    }
  }

  #unlock({ chat, keys, workers, settings }: Extract<MessengerInput, { type: 'unlock' }>): void {
    const host: Host = {
      mesh: this.mesh,
      chat,
      now: () => this.#meshTime(),
      start: (task) => this.#resume(task, { value: undefined }),
      publish: (packet) => this.#toMesh({ type: 'publish', packet }),
      changed: () => {
        this.#unsaved = true;
      },
    };
    const onErased = (error: unknown): void => void this.#outputs.push({ type: 'erased', error });
    this.#lock();
    this.#unlocked = new Unlocked(host, keys, { ...this.#options, workers, onErased });
    this.#unlocked.publisher.configure(settings);
    this.#unlocked.erase({ awaited: true });
  }

  #lock(): void {
    this.#unlocked?.trials?.opener.fragments.expire(Number.POSITIVE_INFINITY);
    this.#unlocked = undefined;
    this.#unsaved = false;
    this.#tasks.clear();
  }

  #answer(id: number, result: JobResult): void {
    const task = this.#tasks.get(id);
    this.#tasks.delete(id);
    if (task) this.#resume(task, result);
  }

  #resume(task: Task, result: JobResult): void {
    try {
      const step = resume(task, result);
      if (step.done) return;
      this.#tasks.set(++this.#jobs, task);
      this.#outputs.push({ type: 'job', id: this.#jobs, job: step.value });
    } catch (error) {
      this.#outputs.push({ type: 'warning', error });
    }
  }

  #meshTime(): MeshTime {
    const now = this.#now;
    this.mesh.clock.noticeJump(now);
    return { system: now.system, monotonic: now.monotonic, mesh: this.mesh.clock.meshTime(now) };
  }
}
