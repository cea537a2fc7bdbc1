/** Virtual time with fractions of a millisecond, in place of the global timers and clocks. It needs no test runner. */
import { setImmediate as microtasks } from 'node:timers/promises';

const START = Date.UTC(2027, 0, 1);

export class VirtualTime {
  now = 0;
  /** The soonest last. */
  readonly #due = [];
  readonly #restore: () => void;

  constructor() {
    const { setTimeout, setInterval, clearTimeout, clearInterval } = globalThis;
    const dateNow = Date.now;
    const clear = (timer): void => timer?.cancel?.();
    Object.assign(globalThis, {
      setTimeout: (work, ms = 0) => this.after(Math.max(ms, 1), work),
      setInterval: (work, ms) => this.after(ms, work, ms),
      clearTimeout: (timer) => (timer?.cancel ? clear(timer) : clearTimeout(timer)),
      clearInterval: clear,
    });
    performance.now = () => this.now;
    Date.now = () => START + Math.floor(this.now);
    this.#restore = () => {
      Object.assign(globalThis, { setTimeout, setInterval, clearTimeout, clearInterval });
      Date.now = dateNow;
      delete performance.now;
    };
  }

  after(ms: number, work: () => void, period?: number) {
    const timer = { at: this.now + ms, work, period, cancel: () => (timer.work = null), unref: () => timer };
    this.#insert(timer);
    return timer;
  }

  /** Stops early once `isDone`, and says whether it is. */
  async pass(ms: number, isDone = (): unknown => false): Promise<boolean> {
    const end = this.now + ms;
    for (await microtasks(); !isDone(); await microtasks()) {
      if (!(this.#due.at(-1)?.at <= end)) {
        this.now = end;
        return false;
      }
      const timer = this.#due.pop();
      this.now = timer.at;
      if (timer.work && timer.period) this.#insert(Object.assign(timer, { at: timer.at + timer.period }));
      timer.work?.();
    }
    return true;
  }

  close(): void {
    this.#restore();
  }

  #insert(timer): void {
    this.#due.splice(this.#due.findLastIndex(({ at }) => at > timer.at) + 1, 0, timer);
  }
}
