/** Turns counters into rates that are steady enough to read. */
import type { Rates } from '../api/monitor.ts';
import { Flow } from '../mesh/traffic.ts';

/** One a second, so five seconds lie between the first and the last. */
const READINGS = 6;

export class RateMeter {
  #readings: (Flow & { at: number })[];

  /** The counters were zero at `start`. */
  constructor(start: number) {
    this.#readings = [{ ...new Flow(), at: start }];
  }

  read({ packetsIn, packetsOut, bytesIn, bytesOut }: Flow, at: number): void {
    this.#readings = [...this.#readings, { packetsIn, packetsOut, bytesIn, bytesOut, at }].slice(-READINGS);
  }

  get rates(): Rates {
    return {
      packetsIn: this.#rate('packetsIn'),
      packetsOut: this.#rate('packetsOut'),
      bytesIn: this.#rate('bytesIn'),
      bytesOut: this.#rate('bytesOut'),
    };
  }

  #rate(counter: keyof Flow): number {
    const [first, last] = [this.#readings[0], this.#readings.at(-1)];
    if (!first || !last) return 0;
    // A link's first few milliseconds would otherwise pass for a torrent.
    const seconds = Math.max((last.at - first.at) / 1000, 1);
    return Math.round((10 * (last[counter] - first[counter])) / seconds) / 10;
  }
}
