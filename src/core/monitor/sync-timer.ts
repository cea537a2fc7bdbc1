/** Times the states of the clock: alone, syncing, in sync. */
import type { Snapshot } from '../api/monitor.ts';

type Timing = Pick<Snapshot['clock'], 'sync' | 'forMs' | 'tookMs'>;

export class SyncTimer {
  #sync: Timing['sync'] = 'alone';
  #since: number;
  #tookMs: number | null = null;

  constructor(start: number) {
    this.#since = start;
  }

  observe(sync: Timing['sync'], now: number): Timing {
    if (sync !== this.#sync) {
      const syncingMs = this.#sync === 'syncing' ? Math.round(now - this.#since) : 0;
      this.#tookMs = sync === 'inSync' ? syncingMs : null;
      this.#sync = sync;
      this.#since = now;
    }
    return { sync, forMs: Math.round(now - this.#since), tookMs: this.#tookMs };
  }
}
