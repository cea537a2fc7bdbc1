/** Asks a short-lived radio process whether an adapter would work, and what it can do. */
import type { Adapter } from '../../../core/api/radio.ts';
import type { RadioConfig } from './messages.ts';
import { obstacleTo } from './sources.ts';
import type { SpawnRadio } from './spawn.ts';

const PROBE_MS = 30_000;

type Verdict = Pick<Adapter, 'problem' | 'abilities'>;

export async function probe(config: RadioConfig, spawn: SpawnRadio): Promise<Verdict> {
  const obstacle = obstacleTo(config.source);
  if (obstacle) return { problem: obstacle, abilities: null };
  return new Promise((resolve) => {
    let verdict: Verdict | undefined;
    const radio = spawn({
      onReport: (report) => {
        if (report.type === 'ready') verdict ??= { problem: null, abilities: report.abilities };
        else if (report.type === 'problem') verdict ??= { problem: report.problem, abilities: null };
        else return;
        // It ends once the system has its adapter back.
        radio.order({ type: 'stop' });
      },
      onExit: () => {
        clearTimeout(timer);
        resolve(verdict ?? { problem: 'failed', abilities: null });
      },
    });
    const timer = setTimeout(radio.kill, PROBE_MS);
    radio.order({ type: 'start', config: { ...config, probe: true } });
  });
}
