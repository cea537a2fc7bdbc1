/** The one window. */
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BrowserWindow, type Session } from 'electron';
import { PAGE_URL } from './scheme.ts';

/** Every chunk of the main bundle lies directly in out/main, beside out/preload. */
const PRELOAD = join(fileURLToPath(import.meta.url), '..', '..', 'preload', 'index.cjs');

export function createWindow(session: Session): BrowserWindow {
  return new BrowserWindow({
    title: 'FoSAM',
    width: 1120,
    height: 720,
    minWidth: 900,
    minHeight: 600,
    useContentSize: true,
    autoHideMenuBar: true,
    show: false,
    webPreferences: {
      session,
      preload: PRELOAD,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
      devTools: false,
    },
  });
}

/** Shows the window only once it has something to show. */
export async function loadPage(window: BrowserWindow, inTray: boolean): Promise<void> {
  await window.loadURL(PAGE_URL);
  if (!inTray) window.show();
}

/** From the tray, the dock or the task bar. */
export function bringBack(window: BrowserWindow): void {
  if (window.isDestroyed()) return;
  if (window.isMinimized()) window.restore();
  window.show();
}
