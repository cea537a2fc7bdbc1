/** Which controllers a run uses, and what can be seen to be wrong with them from outside. */
import { existsSync } from 'node:fs';
import type { Problem, RadioChoices, System } from '../../../core/api/radio.ts';
import { isBlocked, kernelAdapters } from './linux/adapters.ts';
import { installedHelper } from './linux/helper.ts';
import type { RadioConfig, Source } from './messages.ts';

const SYSTEMS: Partial<Record<NodeJS.Platform, System>> = { darwin: 'macos', win32: 'windows' };
export const SYSTEM: System = SYSTEMS[process.platform] ?? 'linux';

/** The adapters among which the user may choose. */
export function presentAdapters(hciSockets: readonly string[]): string[] {
  return SYSTEM === 'linux' && hciSockets.length === 0 ? kernelAdapters() : [];
}

export function radioConfigs(
  choices: RadioChoices,
  hciSockets: readonly string[],
  present: readonly string[],
  isRelay = false,
): RadioConfig[] {
  const { bleStack: stack, bleBoost: boost } = choices;
  // Whoever has turned the boost off does not want to be noticed from further away.
  const longRange = isRelay && boost;
  return sources(choices, hciSockets, present).map((source) => ({
    source,
    stack,
    boost,
    longRange,
    probe: false,
  }));
}

function sources(choices: RadioChoices, hciSockets: readonly string[], present: readonly string[]): Source[] {
  if (hciSockets.length > 0) return [...new Set(hciSockets)].map((name) => ({ kind: 'socket', name }));
  if (SYSTEM !== 'linux') return [{ kind: 'native', name: 'Bluetooth' }];
  const named = choices.bleAdapters.flatMap((name) => (name === 'all' ? present : name));
  const names = choices.bleAdapters.length > 0 ? [...new Set(named)] : present.slice(0, 1);
  return names.map((name) => ({ kind: 'kernel', name, take: choices.bleTakeAdapter }));
}

export function obstacleTo({ kind, name }: Source): Problem | null {
  if (kind === 'native') return null;
  if (kind === 'socket') return existsSync(name) ? null : 'noAdapter';
  if (!kernelAdapters().includes(name)) return 'noAdapter';
  if (isBlocked(name)) return 'switchedOff';
  return installedHelper() ? null : 'noPermission';
}
