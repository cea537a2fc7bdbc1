/** Watches the honest clocks: when they first agree, on what, and whether liars chose it. */
import { type Figures, QUORUM, type Scenario, type View } from '../../core/api/simulator.ts';
import { IN_SYNC_MS } from '../../core/clock/mesh-clock.ts';
import { sharedLie } from '../liar.ts';

const MAX_HISTORY = 200;

export type ClockFigures = Pick<Figures, 'syncSeconds' | 'syncShare' | 'clockErrorSeconds' | 'captured'>;

export class Agreement {
  readonly history: View['agreement'] = [];
  readonly figures: ClockFigures = {
    syncSeconds: null,
    syncShare: null,
    clockErrorSeconds: null,
    captured: false,
  };
  readonly #stride: number;
  readonly #isLiarsChoice: (error: number) => boolean;

  /** `skews` are those of the honest system clocks. */
  constructor(scenario: Scenario, duration: number, skews: number[], anyLiars: boolean) {
    const earliest = skews.reduce((a, b) => Math.min(a, b)) - IN_SYNC_MS;
    const latest = skews.reduce((a, b) => Math.max(a, b)) + IN_SYNC_MS;
    const shared = scenario.attack === 'colluding' ? sharedLie(scenario) : Number.NaN;
    this.#stride = Math.ceil(duration / MAX_HISTORY);
    this.#isLiarsChoice = (error) =>
      anyLiars && (error < earliest || error > latest || Math.abs(error - shared) <= IN_SYNC_MS);
  }

  /** `errors` are the honest clocks present, less the true time. */
  sample(seconds: number, errors: Float64Array): void {
    if (errors.length < 2) return;
    errors.sort();
    const share = mostWithin(errors, IN_SYNC_MS) / errors.length;
    const middle = errors[errors.length >> 1] as number;
    if (share >= QUORUM) this.figures.syncSeconds ??= seconds;
    this.figures.syncShare = share;
    this.figures.clockErrorSeconds = middle / 1000;
    this.figures.captured ||= this.#isLiarsChoice(middle);
    if (seconds % this.#stride === 0) this.history.push({ seconds, share });
  }
}

/** The most of the sorted values that lie within `width` of each other. */
function mostWithin(sorted: Float64Array, width: number): number {
  let most = 0;
  for (let low = 0, high = 0; high < sorted.length; high++) {
    while ((sorted[high] as number) - (sorted[low] as number) > width) low++;
    most = Math.max(most, high - low + 1);
  }
  return most;
}
