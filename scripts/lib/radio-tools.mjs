/** What the radio's tests need on Linux: the means to build BlueZ's emulator, network namespaces and a capture. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './run.mjs';
import { installPackages, isOnPath } from './system-packages.mjs';

/**
 * A test that still lacks something says so itself.
 *
 * @returns {Promise<void>}
 */
export async function ensureRadioTools() {
  if (process.platform !== 'linux') return;
  if (!existsSync(join(ROOT, '.cache/emulator/air')) || !['ip', 'tcpdump'].every(isOnPath))
    await installPackages(['gcc', 'libc6-dev', 'bzip2', 'iproute2', 'tcpdump']);
}
