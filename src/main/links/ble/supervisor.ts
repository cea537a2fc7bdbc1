/** Keeps one adapter's radio process running. Time is counted in ticks, so a laptop's sleep is no stall. */
import type { Adapter, Problem } from '../../../core/api/radio.ts';
import type { Order, RadioConfig, Readiness, Report } from './messages.ts';
import type { Neighbourhood, Station } from './neighbourhood.ts';
import type { RadioProcess, SpawnRadio } from './spawn.ts';

export const TICK_MS = 250;
/** A radio reports every second. */
const STALL_MS = 10_000;
/** Loading the libraries and a controller's firmware can be slow. */
const START_MS = 60_000;
const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 15_000;
/** One that works for this long has left its earlier failures behind. */
const SETTLED_MS = 30_000;
const STOP_MS = 3_000;

export interface Supervision {
  config: RadioConfig;
  spawn: SpawnRadio;
  neighbourhood: Neighbourhood;
  /** What can be seen to be wrong without starting a process. */
  obstacle(): Problem | null;
}

export class Supervisor {
  readonly #job: Supervision;
  #process: RadioProcess | undefined;
  #exited: Promise<void> = Promise.resolve();
  #station: Station | undefined;
  #ready: Readiness | undefined;
  #problem: Problem | null = null;
  #restarts = 0;
  #retryMs = FIRST_RETRY_MS;
  #workedMs = 0;
  /** Until a running process is given up for stalled, or else until the next is started. */
  #patienceMs = 0;
  #stopped = false;

  constructor(job: Supervision) {
    this.#job = job;
    this.#start();
  }

  view(): Adapter {
    const { neighbourhood } = this.#job;
    return {
      name: this.#job.config.source.name,
      state: this.#station ? 'on' : this.#problem ? 'unavailable' : 'starting',
      problem: this.#problem,
      address: this.#ready?.address ?? null,
      power: this.#ready?.power ?? null,
      abilities: this.#ready?.abilities ?? null,
      advertising: this.#ready?.advertising ?? null,
      links: this.#station ? neighbourhood.linksOf(this.#station).length : 0,
      failures: this.#station ? neighbourhood.failuresOf(this.#station) : [],
      pid: this.#process?.pid() ?? null,
      restarts: this.#restarts,
    };
  }

  tick(): void {
    if (this.#station) this.#workedMs += TICK_MS;
    this.#patienceMs -= TICK_MS;
    if (this.#patienceMs > 0) return;
    if (this.#process) this.#process.kill();
    else this.#start();
  }

  retryNow(): void {
    if (!this.#process) this.#start();
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.#leave();
    this.#process?.order({ type: 'stop' });
    const timer = setTimeout(() => this.#process?.kill(), STOP_MS);
    await this.#exited;
    clearTimeout(timer);
  }

  #start(): void {
    const obstacle = this.#job.obstacle();
    if (obstacle) {
      this.#problem = obstacle;
      this.#patienceMs = 2 * FIRST_RETRY_MS;
      return;
    }
    this.#patienceMs = START_MS;
    this.#exited = new Promise((resolve) => {
      const onExit = (): void => {
        this.#lose();
        resolve();
      };
      this.#process = this.#job.spawn({ onReport: (report) => this.#hear(report), onExit });
    });
    this.#order({ type: 'start', config: this.#job.config });
  }

  readonly #order = (order: Order): void => this.#process?.order(order);

  #hear(report: Report): void {
    if (this.#stopped) return;
    const { neighbourhood } = this.#job;
    if (report.type === 'ready') {
      this.#ready = report;
      this.#problem = null;
      this.#station ??= neighbourhood.join(this.#order);
    } else if (report.type === 'problem') {
      this.#problem = report.problem;
      this.#leave();
    } else if (report.type !== 'alive' && this.#station) {
      neighbourhood.handle(this.#station, report);
    }
    this.#patienceMs = this.#station ? STALL_MS : START_MS;
  }

  #lose(): void {
    this.#process = undefined;
    this.#problem ??= 'failed';
    this.#leave();
    if (this.#workedMs >= SETTLED_MS) this.#retryMs = FIRST_RETRY_MS;
    this.#workedMs = 0;
    this.#patienceMs = this.#retryMs;
    this.#retryMs = Math.min(2 * this.#retryMs, LAST_RETRY_MS);
  }

  #leave(): void {
    if (!this.#station) return;
    this.#job.neighbourhood.leave(this.#station);
    this.#station = undefined;
    this.#ready = undefined;
    this.#restarts++;
  }
}
