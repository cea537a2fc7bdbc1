/** The node has destroyed the profile. What Chromium keeps of its own must go with it, and not come back. */
import { app, type Session } from 'electron';
import type { Endpoint } from '../../core/api.ts';
import { sweep, sweepAfterExit } from './sweep.ts';
import { unregisterFromWindows } from './windows-traces.ts';

export function setupAfterWipe(node: Endpoint, sessions: Session[], browserFolder: string): void {
  let wiped = false;

  async function clear(): Promise<void> {
    await Promise.allSettled(
      sessions.flatMap((session) => [
        session.clearCache(),
        session.clearCodeCaches({}),
        session.clearStorageData(),
      ]),
    );
    sweep(browserFolder);
    if (process.platform !== 'win32') return;
    try {
      unregisterFromWindows();
    } finally {
      // Windows removes no file that is open, and has the keychain's key in that folder: an identity made
      // in this run could not be opened in the next.
      app.quit();
    }
  }

  node.subscribe(({ event }) => {
    // Chromium writes its state on timers of its own.
    if (event === 'status' && wiped) sweep(browserFolder);
    if (event !== 'wiped') return;
    if (!wiped) sweepAfterExit(browserFolder);
    wiped = true;
    clear().catch(() => undefined);
  });
}
