/** The desktop app: the node runs in this process, and one sandboxed window talks to it over IPC. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, dialog, session } from 'electron';
import Store from 'electron-store';
import { messageOf } from '../../core/refusal.ts';
import { startService } from '../service/service.ts';
import { loadWindowFiles } from '../web/window-files.ts';
import { setupIpc } from './ipc.ts';
import { openKeychain } from './keychain.ts';
import { setupLifecycle } from './lifecycle.ts';
import { setupMenu } from './menu.ts';
import { setupNavigation } from './navigation.ts';
import { disableBrowserNetworking, setupNetwork } from './network.ts';
import { readOptions } from './options.ts';
import { setupPermissions } from './permissions.ts';
import { setupPower } from './power.ts';
import { desktopRadioOptions } from './radio.ts';
import { registerScheme, setupScheme } from './scheme.ts';
import { createWindow, loadPage } from './window.ts';

async function start(): Promise<void> {
  // Electron takes everything up to the first `await` only before it is ready.
  const options = readOptions();
  keepBrowserDataIn(join(options.profile, 'browser'));
  // The lock belongs to the browser's folder, so each profile can have its own instance.
  if (!app.requestSingleInstanceLock()) return app.quit();
  app.enableSandbox();
  registerScheme();
  disableBrowserNetworking();
  setupNavigation();
  setupMenu();

  await app.whenReady();

  // Without a "persist:" prefix the session lives in memory: no cache or storage of the page is on disk.
  const windowSession = session.fromPartition('window');
  for (const each of [session.defaultSession, windowSession]) {
    setupNetwork(each);
    setupPermissions(each);
  }
  setupScheme(windowSession, await loadWindowFiles());

  const service = await startService({
    ...options,
    role: 'chat',
    radio: desktopRadioOptions(),
    settingsFile: (file) => new Store(file),
    keychain: await openKeychain(),
  });
  const window = createWindow(windowSession);
  setupIpc(service, window);
  setupPower(service);
  setupLifecycle(service, window);
  await loadPage(window);
}

/** Inside the profile, so that whoever removes the profile leaves nothing behind. */
function keepBrowserDataIn(folder: string): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  app.setPath('userData', folder);
  app.setPath('sessionData', folder);
}

// Not awaited: Electron becomes ready only once this module has finished loading.
start().catch((error: unknown) => {
  dialog.showErrorBox('FoSAM cannot start', messageOf(error));
  app.exit(1);
});
