/** The API over IPC, for our own page in our own window and nobody else. */
import { type BrowserWindow, ipcMain, type WebFrameMain } from 'electron';
import type { Endpoint, Result } from '../../core/api.ts';
import { CHANNELS } from './channels.ts';
import { isOwnUrl } from './scheme.ts';
import { bringBack } from './window.ts';

const FOREIGN_SENDER: Result = { ok: false, error: 'This page may not use the node.', code: 'foreignSender' };

export function setupIpc(endpoint: Endpoint, window: BrowserWindow): void {
  /** The window's top frame, while it shows our page. */
  function trustedFrame(): WebFrameMain | undefined {
    if (window.isDestroyed() || window.webContents.isDestroyed() || window.webContents.isCrashed()) return;
    const frame = window.webContents.mainFrame;
    return isOwnUrl(frame.url) ? frame : undefined;
  }

  ipcMain.handle(CHANNELS.call, ({ senderFrame }, request: unknown) =>
    senderFrame && senderFrame === trustedFrame() ? endpoint.call(request) : FOREIGN_SENDER,
  );

  ipcMain.handle(CHANNELS.raise, ({ senderFrame }) => {
    if (senderFrame && senderFrame === trustedFrame()) bringBack(window);
  });

  const unsubscribe = endpoint.subscribe((event) => trustedFrame()?.send(CHANNELS.event, event));
  window.on('closed', unsubscribe);
}
