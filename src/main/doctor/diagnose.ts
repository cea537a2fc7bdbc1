/** Puts what is known of the adapters and the clock into one diagnosis. */
import type { Adapter, Diagnosis, Finding } from '../../core/api/radio.ts';
import { SYSTEM } from '../links/ble/sources.ts';
import { finding } from './advice.ts';
import { type ClockEvidence, clockProblem } from './clock.ts';

/** A probe does not find out the last two. */
type Examined = Pick<Adapter, 'name' | 'problem' | 'abilities'> &
  Partial<Pick<Adapter, 'advertising' | 'failures'>>;

function problemOf({ problem, abilities, advertising }: Examined): Finding['problem'] {
  const isHidden = advertising === 'refused' || abilities?.roles.includes('peripheral') === false;
  return problem ?? (isHidden ? 'notAdvertising' : null);
}

export function bluetoothFindings(enabled: boolean, adapters: readonly Examined[]): Finding[] {
  const check = 'bluetooth';
  if (enabled && adapters.length > 0)
    return adapters.map((adapter) => {
      const { name, abilities, failures = [] } = adapter;
      return finding({ check, adapter: name, problem: problemOf(adapter), abilities, failures }, SYSTEM);
    });
  return [finding({ check, adapter: null, problem: enabled ? 'noAdapter' : 'turnedOff' }, SYSTEM)];
}

export function diagnose(enabled: boolean, adapters: readonly Examined[], clock: ClockEvidence): Diagnosis {
  const findings = [
    ...bluetoothFindings(enabled, adapters),
    finding({ check: 'clock', adapter: null, problem: clockProblem(clock) }, SYSTEM),
  ];
  return { ok: findings.every(({ problem }) => problem === null), system: SYSTEM, findings };
}
