/** Asks a short-lived radio process whether an adapter would work. */
import type { Problem } from '../../../core/api/radio.ts';
import type { RadioConfig } from './messages.ts';
import { obstacleTo } from './sources.ts';
import type { SpawnRadio } from './spawn.ts';

const PROBE_MS = 30_000;

export async function probe(config: RadioConfig, spawn: SpawnRadio): Promise<Problem | null> {
  const obstacle = obstacleTo(config.source);
  if (obstacle) return obstacle;
  return new Promise((resolve) => {
    let verdict: Problem | null = 'failed';
    const radio = spawn({
      onReport: (report) => {
        if (report.type !== 'ready' && report.type !== 'problem') return;
        verdict = report.type === 'ready' ? null : report.problem;
        radio.kill();
      },
      onExit: () => {
        clearTimeout(timer);
        resolve(verdict);
      },
    });
    const timer = setTimeout(radio.kill, PROBE_MS);
    radio.order({ type: 'start', config: { ...config, probe: true } });
  });
}
