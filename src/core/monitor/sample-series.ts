/** The samples of one span. With 256 neighbours a sample is about 10 KiB, and a span keeps about 120. */
import type { Sample } from '../api/monitor.ts';
import { plus } from './counts.ts';
import { type Span, STEP_SECONDS } from './spans.ts';

/** Ticks come a little early or late; a sample this close to its step is complete. */
const SLACK_MS = 500;

export class SampleSeries {
  readonly #spanMs: number;
  readonly #stepMs: number;
  #samples: Sample[] = [];

  constructor(span: Span) {
    this.#spanMs = span * 1000;
    this.#stepMs = STEP_SECONDS[span] * 1000;
  }

  add(sample: Sample): void {
    const samples = this.upTo(sample.time);
    const last = samples.at(-1);
    if (last && !sample.afterGap && last.durationMs < this.#stepMs - SLACK_MS) {
      samples[samples.length - 1] = merge(last, sample);
    } else {
      samples.push(sample);
    }
    // Age alone is no bound on a machine whose clock stands still.
    this.#samples = samples.slice((-2 * this.#spanMs) / this.#stepMs);
  }

  /** A sample from the future was taken before the clock was set back, and has no place on a chart. */
  upTo(now: number): Sample[] {
    return this.#samples.filter(({ time }) => time > now - this.#spanMs && time <= now);
  }
}

function merge(earlier: Sample, later: Sample): Sample {
  return {
    ...later,
    afterGap: earlier.afterGap,
    durationMs: earlier.durationMs + later.durationMs,
    counts: plus(earlier.counts, later.counts),
    drops: plus(earlier.drops, later.drops),
    backlog: Math.max(earlier.backlog, later.backlog),
  };
}
