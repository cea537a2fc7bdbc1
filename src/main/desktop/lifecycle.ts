/** A second launch, a crashed page, and the end. */
import { app, type BrowserWindow, dialog } from 'electron';
import { messageOf } from '../../core/util/refusal.ts';
import type { RunningNode } from '../node/node.ts';
import { bringBack } from './window.ts';

export function setupLifecycle(service: RunningNode, window: BrowserWindow): void {
  app.on('second-instance', () => bringBack(window));
  app.on('activate', () => bringBack(window));

  // The node holds all the state, so a fresh page carries on. One that cannot launch would only loop.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') window.webContents.reload();
    else app.quit();
  });

  // On macOS too: whoever closes a messenger expects it to stop transmitting. A relay's window only hides.
  app.on('window-all-closed', () => app.quit());

  let stopping = false;
  app.on('will-quit', (event) => {
    event.preventDefault();
    if (!stopping) void stopAndExit(service);
    stopping = true;
  });
}

async function stopAndExit(service: RunningNode): Promise<void> {
  try {
    await service.stop();
    app.exit(0);
  } catch (error) {
    dialog.showErrorBox('FoSAM did not stop cleanly', messageOf(error));
    app.exit(1);
  }
}
