/** A second launch, a crashed page, and the end. */
import { app, type BrowserWindow, powerMonitor } from 'electron';
import type { RunningNode } from '../node/node.ts';
import { bringBack } from './window.ts';
import { showFailure } from './words.ts';

/** A page that crashes more often than this within a minute will never work. */
const RELOADS_A_MINUTE = 3;

export function setupLifecycle(service: RunningNode, window: BrowserWindow): void {
  app.on('second-instance', () => bringBack(window));
  app.on('activate', () => bringBack(window));

  reloadAfterCrash(window);

  // Windows sends no `will-quit` at shutdown, and Electron ends at once unless a quit has begun.
  window.on('session-end', () => app.quit());
  powerMonitor.on('shutdown', () => app.quit());

  // On macOS too: whoever closes a messenger expects it to stop transmitting. A relay's window only hides.
  app.on('window-all-closed', () => app.quit());

  let stopping = false;
  app.on('will-quit', (event) => {
    event.preventDefault();
    if (!stopping) void stopAndExit(service);
    stopping = true;
  });
}

/** The node holds all the state, so a fresh page carries on. */
function reloadAfterCrash({ webContents }: BrowserWindow): void {
  let crashes: number[] = [];
  webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'killed' || reason === 'clean-exit') return app.quit();
    const now = performance.now();
    crashes = [...crashes.filter((time) => now - time < 60_000), now];
    const canLaunch = reason !== 'launch-failed' && reason !== 'integrity-failure';
    if (canLaunch && crashes.length <= RELOADS_A_MINUTE) return webContents.reload();
    showFailure('noWindow', reason);
    app.quit();
  });
}

async function stopAndExit(service: RunningNode): Promise<void> {
  try {
    await service.stop();
    app.exit(0);
  } catch (error) {
    showFailure('stopFailed', error);
    app.exit(1);
  }
}
