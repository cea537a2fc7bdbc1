/** The machine's battery. The node reads it, so that the window, the tray and the terminal all say the same. */
import { execFile } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Battery } from '../../core/api/monitor.ts';

const LOW_PERCENT = 20;
const WINDOWS_QUERY =
  'Get-CimInstance Win32_Battery | ForEach-Object { $_.EstimatedChargeRemaining; $_.BatteryStatus }';
/** Win32_Battery's codes for discharging, low and critical. */
const WINDOWS_DISCHARGING = ['1', '4', '5'];

/** Null if there is none, or the system will not say. */
export async function readBattery(): Promise<Battery | null> {
  try {
    if (process.platform === 'darwin') return fromPmset(await outputOf('/usr/bin/pmset', ['-g', 'batt']));
    if (process.platform !== 'win32') return await fromSysfs('/sys/class/power_supply');
    return fromWin32Battery(await outputOf('powershell.exe', ['-NoProfile', '-Command', WINDOWS_QUERY]));
  } catch {
    return null;
  }
}

export async function fromSysfs(root: string): Promise<Battery | null> {
  const packs: { percent: number; discharging: boolean }[] = [];
  for (const supply of await readdir(root)) {
    const [type, scope, capacity, status] = await Promise.all(
      ['type', 'scope', 'capacity', 'status'].map(async (name) =>
        (await readFile(join(root, supply, name), 'utf8').catch(() => '')).trim(),
      ),
    );
    // A wireless mouse has a battery too; its scope is "Device".
    if (type !== 'Battery' || scope === 'Device' || !capacity) continue;
    packs.push({ percent: Number(capacity), discharging: status === 'Discharging' });
  }
  if (packs.length === 0) return null;
  const mean = packs.reduce((sum, { percent }) => sum + percent, 0) / packs.length;
  const discharging = packs.some((pack) => pack.discharging);
  return batteryAt(Math.round(mean), discharging);
}

export function fromPmset(output: string): Battery | null {
  const [, percent, state] = /(\d+)%; (\w+)/.exec(output) ?? [];
  return percent ? batteryAt(Number(percent), state === 'discharging') : null;
}

export function fromWin32Battery(output: string): Battery | null {
  const [, percent, code = ''] = /^(\d+)\s+(\d+)/.exec(output) ?? [];
  return percent ? batteryAt(Number(percent), WINDOWS_DISCHARGING.includes(code)) : null;
}

function batteryAt(percent: number, discharging: boolean): Battery {
  return { percent, discharging, low: discharging && percent <= LOW_PERCENT };
}

async function outputOf(program: string, args: string[]): Promise<string> {
  return (await promisify(execFile)(program, args, { timeout: 10_000, windowsHide: true })).stdout;
}
