/** The tray: the state of the mesh at a glance, and the quickest way to lock or wipe. */
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app, type BrowserWindow, dialog, Menu, type MenuItemConstructorOptions, Tray } from 'electron';
import type { Endpoint } from '../../core/api.ts';
import type { FollowOutline, Outline } from './outline.ts';
import { bringBack } from './window.ts';
import { WORDS } from './words.ts';

/** Every chunk of the main bundle lies directly in out/main. */
const RESOURCES = join(fileURLToPath(import.meta.url), '..', '..', '..', 'resources');

export function setupTray(node: Endpoint, window: BrowserWindow, follow: FollowOutline): void {
  const tray = new Tray(iconFor(0));
  // On macOS a click opens the menu.
  if (process.platform !== 'darwin') tray.on('click', () => bringBack(window));

  follow((outline) => {
    const status = statusOf(outline);
    const items: MenuItemConstructorOptions[] = [
      { label: status, enabled: false },
      { label: WORDS.open, click: () => bringBack(window) },
      { type: 'separator' },
      { label: WORDS.lock, enabled: outline.canLock, click: () => lock(node) },
      { label: WORDS.wipe, click: () => confirmWipe(node) },
      { type: 'separator' },
      { label: WORDS.quit, click: () => app.quit() },
    ];
    tray.setImage(iconFor(outline.links));
    tray.setToolTip(`FoSAM\n${status}`);
    // Linux shows a change only in a menu that is set anew.
    tray.setContextMenu(Menu.buildFromTemplate(items));
  });
}

function statusOf({ phase, links, lowBattery }: Outline): string {
  if (phase === 'locked') return WORDS.locked;
  if (phase !== 'relay') return WORDS.links(links);
  return lowBattery === null ? WORDS.relaying(links) : WORDS.lowBattery(lowBattery);
}

/** Filled with neighbours and hollow without. macOS recolours an image whose name ends in "Template". */
function iconFor(links: number): string {
  const name = `tray-${links > 0 ? 'linked' : 'alone'}${process.platform === 'darwin' ? 'Template' : ''}`;
  return join(RESOURCES, `${name}.png`);
}

async function lock(node: Endpoint): Promise<void> {
  const result = await node.call({ command: 'lock' });
  if (!result.ok) dialog.showErrorBox(WORDS.lockFailed, result.error);
}

/** One more click and no typing. Enter and Escape both cancel, so a slip of the hand destroys nothing. */
async function confirmWipe(node: Endpoint): Promise<void> {
  const { response } = await dialog.showMessageBox({
    type: 'warning',
    message: WORDS.wipeQuestion,
    detail: WORDS.wipeDetail,
    buttons: [WORDS.cancel, WORDS.wipeConfirm],
    defaultId: 0,
    cancelId: 0,
    noLink: true,
  });
  if (response !== 1) return;
  const result = await node.call({ command: 'wipe', confirm: true });
  if (!result.ok) dialog.showErrorBox(WORDS.wipeFailed, result.error);
}
