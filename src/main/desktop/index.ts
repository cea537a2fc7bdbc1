/** The desktop app: the node runs in this process, and one sandboxed window talks to it over IPC. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, session } from 'electron';
import Store from 'electron-store';
import { withDemo } from '../demo/with-demo.ts';
import { ask } from '../node/ask.ts';
import { startNode } from '../node/node.ts';
import type { OpenSettingsFile } from '../node/settings.ts';
import { loadWindowFiles } from '../web/window-files.ts';
import { setupAfterWipe } from './after-wipe.ts';
import { listenForLinks } from './fosam-links.ts';
import { setupIpc } from './ipc.ts';
import { systemKeychain } from './keychain.ts';
import { setupLifecycle } from './lifecycle.ts';
import { setupLogin, startedAtLogin } from './login.ts';
import { setupMenu } from './menu.ts';
import { setupNavigation } from './navigation.ts';
import { disableBrowserNetworking, setupNetwork } from './network.ts';
import { readOptions } from './options.ts';
import { outlineOf } from './outline.ts';
import { setupPermissions } from './permissions.ts';
import { setupPower } from './power.ts';
import { desktopRadioOptions } from './radio.ts';
import { setupRelayMode } from './relay-mode.ts';
import { setupSandbox } from './sandbox.ts';
import { registerScheme, setupScheme } from './scheme.ts';
import { setupTray } from './tray.ts';
import { createWindow, loadPage } from './window.ts';
import { registerWithWindows } from './windows-traces.ts';
import { showFailure } from './words.ts';

async function start(): Promise<void> {
  // Electron takes everything up to the first `await` only before it is ready.
  const options = readOptions();
  const { argv } = process;
  const browserFolder = join(options.profile, 'browser');
  keepBrowserDataIn(browserFolder);
  // The lock belongs to the browser's folder, so each profile can have its own instance.
  if (!app.requestSingleInstanceLock()) return app.quit();
  const deliverLinks = listenForLinks(argv);
  if (process.platform === 'win32') registerWithWindows();
  setupSandbox();
  registerScheme();
  disableBrowserNetworking();
  setupNavigation();
  const translateMenu = setupMenu();

  await app.whenReady();

  // Without a "persist:" prefix the session lives in memory: no cache or storage of the page is on disk.
  const windowSession = session.fromPartition('window');
  const sessions = [session.defaultSession, windowSession];
  for (const each of sessions) {
    setupNetwork(each);
    setupPermissions(each);
  }
  setupScheme(windowSession, await loadWindowFiles());

  const settingsFile: OpenSettingsFile = (file) => new Store(file);
  const node = await startNode({
    ...options,
    role: 'chat',
    radio: desktopRadioOptions(),
    settingsFile,
    keychain: systemKeychain,
  });
  const service = withDemo(node, { settingsFile });
  const window = createWindow(windowSession);
  setupIpc(service, window);
  deliverLinks(node, window);
  setupPower(service);
  setupLifecycle(service, window);

  // Outside the window there is no mark of a demo, so all of this follows the real node.
  const follow = await outlineOf(node);
  const atLogin = startedAtLogin(argv);
  translateMenu(follow);
  setupTray(node, window, follow);
  setupRelayMode(window, follow);
  setupLogin(options.profile, atLogin, follow);
  setupAfterWipe(node, sessions, browserFolder);
  await loadPage(window, atLogin && (await ask(node, 'profile', {})).phase === 'relay');
}

/** Inside the profile, so that whoever removes the profile leaves nothing behind. */
function keepBrowserDataIn(folder: string): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  app.setPath('userData', folder);
  app.setPath('sessionData', folder);
}

// Not awaited: Electron becomes ready only once this module has finished loading.
start().catch((error: unknown) => {
  showFailure('cannotStart', error);
  app.exit(1);
});
