/** Keeps pairings off the thread that relays. A worker that dies is replaced and its jobs are done again. */
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { OwnKeys } from '../../../core/crypto/engine.ts';
import { JOBS_PER_WORKER } from '../../../core/messenger/jobs.ts';
import { profileLocked, Refusal } from '../../../core/util/refusal.ts';
import { choosePairing } from '../../crypto/pairing.ts';
import { type Answer, type Argument, type CryptoJob, type Method, postCopy, type Report } from './jobs.ts';

/** About 15 MiB each. Three keep up with a saturated radio. */
const MAX_WORKERS = 4;
/** A job's garbage is small and short-lived. By default each worker would let 48 MiB of it pile up. */
const LIMITS = { maxYoungGenerationSizeMb: 3 };
/** A job that has killed this many workers would kill them all. */
const MAX_ATTEMPTS = 3;

export type SpawnWorker = () => Pick<Worker, 'on' | 'postMessage' | 'terminate'>;

export interface PoolOptions {
  spawnWorker?: SpawnWorker | undefined;
  workers?: number | undefined;
}

interface Task extends CryptoJob {
  attempts: number;
  resolve(value: unknown): void;
  reject(error: Error): void;
  onProgress?: ((share: number) => void) | undefined;
}

interface PoolWorker {
  worker: ReturnType<SpawnWorker>;
  tasks: Map<number, Task>;
}

export class CryptoPool {
  readonly #size: number;
  readonly #spawnWorker: SpawnWorker;
  readonly #members = new Set<PoolWorker>();
  #keys: OwnKeys | null = null;
  #nextId = 0;
  #closed = false;

  constructor({ spawnWorker, workers }: PoolOptions = {}) {
    // Each worker makes the same choice. If it is refused, say why here rather than let them die of it.
    choosePairing();
    this.#spawnWorker =
      spawnWorker ??
      (() => new Worker(new URL('./crypto-worker.js', import.meta.url), { resourceLimits: LIMITS }));
    this.#size = workers ?? Math.min(availableParallelism(), MAX_WORKERS);
  }

  /** How many workers it starts at most. */
  get size(): number {
    return this.#size;
  }

  /** How many jobs keep every worker busy. */
  get capacity(): number {
    return JOBS_PER_WORKER * this.#size;
  }

  run<Name extends Exclude<Method, 'setKeys'>>(
    method: Name,
    argument: Argument<Name>,
    onProgress?: (share: number) => void,
  ): Promise<Answer<Name>> {
    if (this.#closed) return Promise.reject(profileLocked());
    return this.#submit(this.#pick(), method, argument, onProgress) as Promise<Answer<Name>>;
  }

  /** Gives every worker a copy of `keys`. When this returns, none holds the ones before. */
  async setKeys(keys: OwnKeys | null): Promise<void> {
    this.#keys = keys;
    await Promise.all([...this.#members].map((member) => this.#submit(member, 'setKeys', keys)));
  }

  /** Has the workers zero their keys, then ends them. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.setKeys(null);
    const members = [...this.#members];
    this.#members.clear();
    await Promise.all(members.map(({ worker }) => worker.terminate()));
  }

  /** The first with room, so that a light load keeps one worker warm and starts no other. */
  #pick(): PoolWorker {
    const members = [...this.#members];
    const withRoom = members.find(({ tasks }) => tasks.size < JOBS_PER_WORKER);
    if (withRoom || members.length < this.#size) return withRoom ?? this.#spawn();
    return members.reduce((a, b) => (b.tasks.size < a.tasks.size ? b : a));
  }

  #spawn(): PoolWorker {
    const member: PoolWorker = { worker: this.#spawnWorker(), tasks: new Map() };
    this.#members.add(member);
    member.worker.on('message', (report: Report) => settle(member, report));
    member.worker.on('error', () => this.#replace(member));
    member.worker.on('exit', () => this.#replace(member));
    if (this.#keys) void this.#submit(member, 'setKeys', this.#keys);
    return member;
  }

  #submit(
    member: PoolWorker,
    method: Method,
    argument: unknown,
    onProgress?: Task['onProgress'],
  ): Promise<unknown> {
    return new Promise((resolve, reject) => {
      assign(member, { id: this.#nextId++, method, argument, attempts: 0, resolve, reject, onProgress });
    });
  }

  #replace(dead: PoolWorker): void {
    if (!this.#members.delete(dead)) return;
    // Only the first of its jobs was under way, and can be to blame.
    const suspect = [...dead.tasks.values()].find((task) => task.method !== 'setKeys');
    for (const task of dead.tasks.values()) {
      if (task.method === 'setKeys') task.resolve(undefined);
      else if (this.#closed) task.reject(profileLocked());
      else if (task !== suspect || ++task.attempts < MAX_ATTEMPTS) assign(this.#pick(), task);
      else task.reject(new Refusal('workerFailed', 'The cryptography worker keeps stopping.'));
    }
  }
}

function assign(member: PoolWorker, task: Task): void {
  const { id, method, argument } = task;
  member.tasks.set(id, task);
  postCopy({ id, method, argument }, (job, transfer) => member.worker.postMessage(job, transfer));
}

function settle(member: PoolWorker, report: Report): void {
  const task = member.tasks.get(report.id);
  if ('progress' in report) {
    task?.onProgress?.(report.progress);
    return;
  }
  member.tasks.delete(report.id);
  if ('value' in report) task?.resolve(report.value);
  else task?.reject(report.code ? new Refusal(report.code, report.error) : new Error(report.error));
}
