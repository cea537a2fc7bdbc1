/** Puts what is known of the adapters and the clock into one diagnosis. */
import type { Adapter, Diagnosis, Finding } from '../../core/api/radio.ts';
import { SYSTEM } from '../links/ble/sources.ts';
import { finding } from './advice.ts';
import { type ClockEvidence, clockProblem } from './clock.ts';

type Examined = Pick<Adapter, 'name' | 'problem'>;

export function bluetoothFindings(enabled: boolean, adapters: readonly Examined[]): Finding[] {
  const check = 'bluetooth';
  if (enabled && adapters.length > 0)
    return adapters.map(({ name, problem }) => finding({ check, adapter: name, problem }, SYSTEM));
  return [finding({ check, adapter: null, problem: enabled ? 'noAdapter' : 'turnedOff' }, SYSTEM)];
}

export function diagnose(enabled: boolean, adapters: readonly Examined[], clock: ClockEvidence): Diagnosis {
  const findings = [
    ...bluetoothFindings(enabled, adapters),
    finding({ check: 'clock', adapter: null, problem: clockProblem(clock) }, SYSTEM),
  ];
  return { ok: findings.every(({ problem }) => problem === null), system: SYSTEM, findings };
}
