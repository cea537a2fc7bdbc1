/** What Linux tells anyone about its Bluetooth adapters. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const SYSFS = '/sys/class/bluetooth';

export function kernelAdapters(root: string = SYSFS): string[] {
  // The folder also lists each connection, as hci0:64.
  const names = entries(root).filter((name) => /^hci\d+$/.test(name));
  return names.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
}

/** By flight mode, a desktop's Bluetooth switch, or a key on the laptop. */
export function isBlocked(adapter: string, root: string = SYSFS): boolean {
  return entries(join(root, adapter))
    .filter((name) => name.startsWith('rfkill'))
    .some((rfkill) => ['soft', 'hard'].some((kind) => isSet(join(root, adapter, rfkill, kind))));
}

/** An adapter can be unplugged between any two of these reads. */
function entries(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function isSet(file: string): boolean {
  try {
    return readFileSync(file, 'utf8').trim() === '1';
  } catch {
    return false;
  }
}
