import { expect, test } from 'vitest';
import { ask } from '../../src/main/node/ask.ts';
import persian from '../../src/renderer/locales/fa/tray.json' with { type: 'json' };
import chinese from '../../src/renderer/locales/zh-Hant/tray.json' with { type: 'json' };
import { atDesk, PATIENTLY } from '../desktop/desk.ts';

const desk = atDesk();

test('the tray follows the language setting', async () => {
  const { electron, fosam } = await desk.open([]);
  const labels = (): unknown => electron.trays[0]?.items.map(({ label }) => label);
  await ask(fosam, 'configure', { language: 'fa' });
  await expect.poll(labels, PATIENTLY).toContain(persian.wipe);
  await ask(fosam, 'configure', { language: 'zh-Hant' });
  await expect.poll(labels, PATIENTLY).toContain(chinese.wipe);
});
