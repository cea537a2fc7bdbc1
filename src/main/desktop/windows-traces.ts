/** What Windows learns of FoSAM outside the profile, and taking it away again after a wipe. */
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { app, shell } from 'electron';
import { windowsProgram } from './sweep.ts';

/** The installer's `appId`. Under any other, the first notification would rewrite the installer's shortcut. */
const APP_ID = 'org.fosam.desktop';
/** Electron would draw a new one in each run, and could leave a registry key for each. */
const TOAST_ACTIVATOR = '{6E0F3B52-9C47-4D1A-8B35-F05A3D7C21E9}';
/** After "--", nothing in a link can pass for an option. */
const LINK_HANDLER: [string, string, string[]] = ['fosam', process.execPath, ['--']];

export function registerWithWindows(): void {
  app.setAppUserModelId(APP_ID);
  app.setToastActivatorCLSID(TOAST_ACTIVATOR);
  // Elsewhere the package registers the scheme.
  if (app.isPackaged) app.setAsDefaultProtocolClient(...LINK_HANDLER);
}

/** The first notification makes a Start Menu shortcut, and registry keys for its activator and its settings. */
export function unregisterFromWindows(): void {
  app.removeAsDefaultProtocolClient(...LINK_HANDLER);
  const shortcut = join(
    app.getPath('appData'),
    'Microsoft/Windows/Start Menu/Programs',
    `${app.getName()}.lnk`,
  );
  const keys = [
    ...[...new Set([TOAST_ACTIVATOR, activatorOf(shortcut)])].map((id) => `Classes\\CLSID\\${id}`),
    `Microsoft\\Windows\\CurrentVersion\\Notifications\\Settings\\${APP_ID}`,
  ];
  for (const key of keys) {
    spawnSync(windowsProgram('reg.exe'), ['delete', `HKCU\\Software\\${key}`, '/f'], { windowsHide: true });
  }
  // An installed copy's shortcut is the installer's, and goes when it is uninstalled.
  const isInstalled = existsSync(join(dirname(process.execPath), `Uninstall ${app.getName()}.exe`));
  if (!isInstalled) rmSync(shortcut, { force: true });
}

/** Electron prefers the activator in an existing shortcut to the one that it is given. */
function activatorOf(shortcut: string): string {
  try {
    const id = shell.readShortcutLink(shortcut).toastActivatorClsid ?? '';
    return /^\{[0-9A-F-]{36}\}$/i.test(id) ? id : TOAST_ACTIVATOR;
  } catch {
    return TOAST_ACTIVATOR;
  }
}
