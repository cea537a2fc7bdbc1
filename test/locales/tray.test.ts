import { expect, test } from 'vitest';
import { ask } from '../../src/main/node/ask.ts';
import persian from '../../src/renderer/locales/fa/tray.json' with { type: 'json' };
import chinese from '../../src/renderer/locales/zh-Hant/tray.json' with { type: 'json' };
import { atDesk, PATIENTLY } from '../desktop/desk.ts';

const desk = atDesk();

test('the tray and the menus follow the language setting', async () => {
  const { electron, fosam } = await desk.open([]);
  const labels = (): unknown => electron.trays[0]?.items.map(({ label }) => label);
  await ask(fosam, 'configure', { language: 'fa' });
  await expect.poll(labels, PATIENTLY).toContain(persian.wipe);
  expect(electron.menu.map(({ label }) => label)).toEqual([
    persian.file,
    persian.edit,
    persian.view,
    persian.window,
  ]);
  expect(electron.menu[1]?.submenu).toContainEqual({ role: 'paste', label: persian.paste });
  await ask(fosam, 'configure', { language: 'zh-Hant' });
  await expect.poll(labels, PATIENTLY).toContain(chinese.wipe);
});
