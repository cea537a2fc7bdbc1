/** A relay's state on one line: redrawn in place on a terminal, and once a minute in a log. */
import type { Snapshot } from '../../core/api/monitor.ts';

const LOG_EVERY_MS = 60_000;
const ERASE_LINE = '\r\x1b[K';
const SYNC_WORDS = { alone: 'alone', syncing: 'syncing', inSync: 'in sync' };

interface Screen {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

export class StatusLine {
  readonly #screen: Screen;
  #nextLogAt = 0;

  constructor(screen: Screen) {
    this.#screen = screen;
  }

  show(snapshot: Snapshot): void {
    const line = describe(snapshot);
    if (this.#screen.isTTY) {
      // A line that wrapped could not be drawn over.
      this.#screen.write(ERASE_LINE + line.slice(0, (this.#screen.columns || 80) - 1));
    } else if (snapshot.uptimeMs >= this.#nextLogAt) {
      this.#nextLogAt = snapshot.uptimeMs + LOG_EVERY_MS;
      this.#screen.write(`${line}\n`);
    }
  }

  /** Makes room for other output. */
  clear(): void {
    if (this.#screen.isTTY) this.#screen.write(ERASE_LINE);
  }
}

/** The most urgent comes first, since a narrow terminal cuts the end off. */
function describe({ neighbours, clock, traffic, epoch, battery }: Snapshot): string {
  const { rates, totals, store } = traffic;
  return [
    ...(battery?.low ? [`BATTERY ${battery.percent}%`] : []),
    `${neighbours.length} ${neighbours.length === 1 ? 'link' : 'links'}`,
    SYNC_WORDS[clock.sync],
    `in ${Math.round(rates.packetsIn)}/s, out ${Math.round(rates.packetsOut)}/s`,
    `${totals.packetsOut} passed on`,
    `${store.packets} held`,
    `epoch ${epoch}`,
  ].join(' | ');
}
