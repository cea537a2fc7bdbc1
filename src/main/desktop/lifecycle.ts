/** A second launch, a crashed page, and the end. */
import { app, type BrowserWindow, dialog } from 'electron';
import { messageOf } from '../../core/refusal.ts';
import type { Service } from '../service/service.ts';

export function setupLifecycle(service: Service, window: BrowserWindow): void {
  app.on('second-instance', () => {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.show();
  });

  // The node holds all the state, so a fresh page carries on. One that cannot launch would only loop.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') window.webContents.reload();
    else app.quit();
  });

  // On macOS too: a node with no window would go on transmitting with nothing to show for it.
  app.on('window-all-closed', () => app.quit());

  let stopping = false;
  app.on('will-quit', (event) => {
    event.preventDefault();
    if (!stopping) void stopAndExit(service);
    stopping = true;
  });
}

async function stopAndExit(service: Service): Promise<void> {
  try {
    await service.stop();
    app.exit(0);
  } catch (error) {
    dialog.showErrorBox('FoSAM did not stop cleanly', messageOf(error));
    app.exit(1);
  }
}
