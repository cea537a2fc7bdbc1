/** Finds Electron without importing its package, which would start a download with no time limit. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runTool, say } from './run.mjs';

const PACKAGE = join(ROOT, 'node_modules', 'electron');
const DOWNLOAD_MINUTES = 3;

/**
 * Why no Electron window can open here even with the binary, if there is a reason.
 *
 * @returns {string | undefined}
 */
export function desktopObstacle() {
  if (process.platform === 'darwin' || process.platform === 'win32') return undefined;
  if (!process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return 'There is no display';
  if (process.getuid?.() === 0) return "Electron's sandbox does not run as root";
  return undefined;
}

/** @returns {string | undefined} */
export function installedElectron() {
  const pointer = join(PACKAGE, 'path.txt');
  const name = existsSync(pointer) ? readFileSync(pointer, 'utf8') : 'electron';
  const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(PACKAGE, 'dist'), name);
  return existsSync(binary) ? binary : undefined;
}

/**
 * The installer asks for Node.js 22, but is tried on 20 too: all that a failure costs is the attempt.
 *
 * @returns {Promise<string | undefined>}
 */
export async function downloadElectron() {
  say(`Downloading Electron, for ${DOWNLOAD_MINUTES} minutes at most ("npm start -- --ui 0" does without)…`);
  const status = await runTool('electron/install.js', [], {
    stdio: 'ignore',
    timeout: DOWNLOAD_MINUTES * 60_000,
  });
  return status === 0 ? installedElectron() : undefined;
}
