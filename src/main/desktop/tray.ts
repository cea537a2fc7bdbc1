/** The tray: the state of the mesh at a glance, and the quickest way to lock or wipe. */
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app, type BrowserWindow, dialog, Menu, type MenuItemConstructorOptions, Tray } from 'electron';
import type { Endpoint } from '../../core/api.ts';
import { ask } from '../node/ask.ts';
import type { FollowOutline, Outline } from './outline.ts';
import { bringBack } from './window.ts';
import { showFailure, type Words, wordsIn } from './words.ts';

/** Every chunk of the main bundle lies directly in out/main. */
const RESOURCES = join(fileURLToPath(import.meta.url), '..', '..', '..', 'resources');

export function setupTray(node: Endpoint, window: BrowserWindow, follow: FollowOutline): void {
  const tray = new Tray(iconFor(0));
  // On macOS a click opens the menu.
  if (process.platform !== 'darwin') tray.on('click', () => bringBack(window));

  follow((outline) => {
    const say = wordsIn(outline.language);
    const status = statusOf(outline, say);
    const items: MenuItemConstructorOptions[] = [
      { label: status, enabled: false },
      { label: say('open'), click: () => bringBack(window) },
      { type: 'separator' },
      { label: say('lock'), enabled: outline.canLock, click: () => lock(node, outline) },
      { label: say('wipe'), click: () => confirmWipe(node, outline) },
      { type: 'separator' },
      { label: say('quit'), click: () => app.quit() },
    ];
    tray.setImage(iconFor(outline.links));
    tray.setToolTip(`FoSAM\n${status}`);
    // Linux shows a change only in a menu that is set anew.
    tray.setContextMenu(Menu.buildFromTemplate(items));
  });
}

function statusOf({ phase, canLock, links, lowBattery }: Outline, say: Words): string {
  if (phase === 'locked') return say(canLock ? 'screenLocked' : 'locked');
  if (phase !== 'relay') return say(links > 0 ? 'neighbours' : 'alone', links);
  if (lowBattery !== null) return say('lowBattery', lowBattery);
  return say(links > 0 ? 'relaying' : 'waiting', links);
}

/** Filled with neighbours and hollow without. macOS recolours an image whose name ends in "Template". */
function iconFor(links: number): string {
  const name = `tray-${links > 0 ? 'linked' : 'alone'}${process.platform === 'darwin' ? 'Template' : ''}`;
  return join(RESOURCES, `${name}.png`);
}

async function lock(node: Endpoint, { language }: Outline): Promise<void> {
  await ask(node, 'lock', {}).catch((error: unknown) => showFailure('lockFailed', error, language));
}

/** One more click and no typing. Enter and Escape both cancel, so a slip of the hand destroys nothing. */
async function confirmWipe(node: Endpoint, { language }: Outline): Promise<void> {
  const say = wordsIn(language);
  const { response } = await dialog.showMessageBox({
    type: 'warning',
    message: say('wipeQuestion'),
    detail: say('wipeDetail'),
    buttons: [say('cancel'), say('wipeConfirm')],
    defaultId: 0,
    cancelId: 0,
    noLink: true,
  });
  if (response !== 1) return;
  await ask(node, 'wipe', { confirm: true }).catch((error: unknown) =>
    showFailure('wipeFailed', error, language),
  );
}
