/** Whether the system clock can be right, judged without asking anyone on the internet. */
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { ClockProblem } from '../../core/api/radio.ts';
import { EPOCH_COUNT, EPOCH_ZERO_MS, startOf } from '../../core/clock/epoch.ts';
import { MAX_OFFSET_MS } from '../../core/clock/mesh-clock.ts';

export interface ClockEvidence {
  now: number;
  profile: string;
  neighboursDisagree: boolean;
}

export function clockProblem({ now, profile, neighboursDisagree }: ClockEvidence): ClockProblem | null {
  if (now < EPOCH_ZERO_MS || now >= startOf(EPOCH_COUNT)) return 'clockImpossible';
  if (neighboursDisagree) return 'clockDisagrees';
  // The mesh makes up for less than this by itself.
  return now < lastWritten(profile) - MAX_OFFSET_MS ? 'clockWentBack' : null;
}

/** A machine without a clock battery wakes up in the past, but its files remember. */
function lastWritten(folder: string): number {
  try {
    return Math.max(...readdirSync(folder).map((name) => statSync(join(folder, name)).mtimeMs));
  } catch {
    return Number.NEGATIVE_INFINITY;
  }
}
