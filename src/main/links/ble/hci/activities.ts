/**
 * Keeps a controller advertising, scanning and dialling as far as they are wanted. Many can do only one of
 * them at a time, whatever they claim. That is learnt from a refusal, and the activities then take turns.
 */
import type { Uniform } from '../../../../core/util/random.ts';
import type { Call, Dialect, Duty } from './dialects.ts';
import { type Ask, OPCODE, STATUS } from './packets.ts';

/** Time spent listening is lost to the links. noble would listen all the time. */
const DUTY = {
  alone: { windowMs: 30, intervalMs: 100 },
  /** A newcomer is still heard within a second or two. */
  linked: { windowMs: 30, intervalMs: 400 },
  /** Enough to know of someone to dial at the next rotation. */
  full: { windowMs: 30, intervalMs: 1_000 },
  inItsTurn: { windowMs: 30, intervalMs: 50 },
} satisfies Record<string, Duty>;
/** A turn lasts from this to twice this, so that two nodes do not stay in step. */
const TURN_MS = { scanning: 300, advertising: 700, advertisingWhenFull: 3_000 };
/** What a controller says that has lost its random address or its advertising sets, as in a sleep. */
const AMNESIA: readonly number[] = [STATUS.invalidParameters, STATUS.unknownSet];

type Activity = 'advertising' | 'scanning';
/** `full`: refused while there were connections, which is no fault. */
type Outcome = 'on' | 'full' | 'refused';
const OTHER = { advertising: 'scanning', scanning: 'advertising' } as const;

export interface Stage {
  ask: Ask;
  dialect: Dialect;
  uniform: Uniform;
  isConnected(): boolean;
  /** `takesTurns` or an outcome has changed. */
  onChange(): void;
  onAmnesia(): void;
}

export class Activities {
  /** How each last fared. One that was refused even with the other paused is tried again every few seconds. */
  readonly outcomes: Record<Activity, Outcome> = { advertising: 'on', scanning: 'on' };
  /** Every slot is taken. It counts from the next scan on. */
  full = false;
  readonly #stage: Stage;
  readonly #wanted = { advertising: false, scanning: false };
  readonly #running = { advertising: false, scanning: false };
  /** Null as long as the controller does both at once. */
  #turn: Activity | null = null;
  #turnTimer: NodeJS.Timeout | undefined;
  #dialling = false;
  #dialsAlone = false;
  #jobs: Promise<unknown> = Promise.resolve();

  constructor(stage: Stage) {
    this.#stage = stage;
  }

  get takesTurns(): boolean {
    return this.#turn !== null || this.#dialsAlone;
  }

  /** Wanting what already runs starts it afresh. */
  want(activity: Activity, wanted: boolean): void {
    void this.#job(async () => {
      this.#wanted[activity] = wanted;
      await this.#stop(activity);
    });
  }

  /** Resolves with the controller's status. After success, `dialEnded` has to be called. */
  dial(call: Call): Promise<number> {
    return this.#job(async () => {
      const attempt = async (): Promise<number> => {
        // Set first, because the connection can be reported in one breath with the status.
        this.#dialling = true;
        const status = await this.#stage.dialect.dial(call);
        if (status !== STATUS.success) this.#dialling = false;
        return status;
      };
      await this.#stop('scanning');
      if (this.#dialsAlone) await this.#stop('advertising');
      const first = await attempt();
      if (first === STATUS.success || !this.#running.advertising) return first;
      await this.#stop('advertising');
      const second = await attempt();
      // Any other refusal was for lack of room: advertising sets a connection aside.
      if (second === STATUS.success && first === STATUS.disallowed) {
        this.#dialsAlone = true;
        this.#stage.onChange();
      }
      return second;
    });
  }

  dialEnded(): void {
    this.#dialling = false;
    this.retry();
  }

  /** Starts whatever is due and not running. */
  retry(): void {
    void this.#job(() => Promise.resolve());
  }

  cancelDial(): void {
    void this.#job(() => this.#cancel());
  }

  /** Does `work` while nothing is on the air but the connections. */
  inSilence(work: () => Promise<void>): Promise<void> {
    return this.#job(async () => {
      await this.#cancel();
      await this.#stop('advertising');
      await this.#stop('scanning');
      await work();
    });
  }

  /** One at a time, and after each, whatever is due is started again. */
  #job<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#jobs.then(work);
    // After a job that throws, nothing goes on the air again.
    this.#jobs = result.then(() => this.#settle());
    return result;
  }

  async #settle(): Promise<void> {
    const activities = ['scanning', 'advertising'] as const;
    for (const activity of activities) if (!this.#isDue(activity)) await this.#stop(activity);
    for (const activity of activities)
      if (this.#isDue(activity) && !this.#running[activity]) await this.#start(activity);
  }

  #isDue(activity: Activity): boolean {
    if (this.#dialling && (activity === 'scanning' || this.#dialsAlone)) return false;
    const other = OTHER[activity];
    return this.#wanted[activity] && !(this.#turn === other && this.#wanted[other]);
  }

  async #start(activity: Activity): Promise<void> {
    const other = OTHER[activity];
    const wasConnected = this.#stage.isConnected();
    if (!(await this.#attempt(activity)) && this.#running[other]) {
      await this.#stop(other);
      if (await this.#attempt(activity)) this.#beginTurn(activity);
      else await this.#attempt(other);
    }
    // A refusal during a dial says nothing about afterwards.
    if (!this.#running[activity] && this.#dialling) return;
    const outcome = this.#running[activity]
      ? 'on'
      : wasConnected || this.#stage.isConnected()
        ? 'full'
        : 'refused';
    if (outcome === this.outcomes[activity]) return;
    this.outcomes[activity] = outcome;
    this.#stage.onChange();
  }

  async #attempt(activity: Activity): Promise<boolean> {
    const { dialect, onAmnesia } = this.#stage;
    const status = await (activity === 'advertising' ? dialect.advertise() : dialect.scan(this.#duty()));
    if (AMNESIA.includes(status)) onAmnesia();
    this.#running[activity] = status === STATUS.success;
    return this.#running[activity];
  }

  #duty(): Duty {
    if (this.#turn) return DUTY.inItsTurn;
    if (this.full) return DUTY.full;
    return this.#stage.isConnected() ? DUTY.linked : DUTY.alone;
  }

  /** The status does not matter: some controllers refuse to stop what has stopped by itself. */
  async #stop(activity: Activity): Promise<void> {
    if (!this.#running[activity]) return;
    this.#running[activity] = false;
    const { dialect } = this.#stage;
    await (activity === 'advertising' ? dialect.stopAdvertising() : dialect.stopScanning());
  }

  async #cancel(): Promise<void> {
    if (this.#dialling) await this.#stage.ask(OPCODE.cancelConnect);
    this.#dialling = false;
  }

  #beginTurn(activity: Activity): void {
    const isNews = this.#turn === null;
    this.#turn = activity;
    if (isNews) this.#stage.onChange();
    const shortest =
      activity === 'advertising' && this.full ? TURN_MS.advertisingWhenFull : TURN_MS[activity];
    clearTimeout(this.#turnTimer);
    this.#turnTimer = setTimeout(
      () => void this.#job(async () => this.#beginTurn(OTHER[activity])),
      shortest * (1 + this.#stage.uniform()),
    );
  }
}
