import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';
import { MAX_NAME_BYTES } from '../../src/core/limits.ts';
import { expect, test } from './support/fixtures.ts';

const LONGEST_NAME = 'م'.repeat(MAX_NAME_BYTES / 2);

const wasmFile = createRequire(import.meta.url).resolve('zxing-wasm/reader/zxing_reader.wasm');
prepareZXingModule({ overrides: { wasmBinary: new Uint8Array(readFileSync(wasmFile)).buffer } });

test('the largest card scans from the smallest window in both themes, and copies', async ({
  nodes,
  open,
}) => {
  const app = await open(await nodes.run('mina'));
  await app.enter('Your name', `${LONGEST_NAME}!`);
  await expect(app.alert).toContainText('at most 64 bytes');
  await expect(app.button('Start')).toBeDisabled();
  await app.pickName(LONGEST_NAME);

  for (const theme of ['Light', 'Dark']) {
    await app.goTo('Settings');
    await app.page.getByRole('radio', { name: theme }).click();
    await expect(app.page.locator('html')).toHaveCSS('color-scheme', theme.toLowerCase());
    const card = await app.ownCard();
    await expect(app.page.getByRole('img', { name: 'QR code' })).toBeInViewport({ ratio: 1 });
    const codes = await readBarcodes(await app.page.screenshot(), { formats: ['QRCode'], tryInvert: false });
    expect(codes.map(({ text, ecLevel }) => ({ text, ecLevel }))).toEqual([{ text: card, ecLevel: 'L' }]);
  }

  await app.button('Copy card').click();
  await expect(app.button('Copied')).toBeVisible();
  expect(await app.page.evaluate('navigator.clipboard.readText()')).toBe(await app.ownCard());
});

test('a damaged card gets a clear error, and stays there to be mended', async ({ nodes, open }) => {
  const [mina, roya] = await Promise.all([nodes.run('mina').then(open), nodes.run('roya').then(open)]);
  await mina.pickName('Mina');
  await roya.pickName('Roya');
  const card = await roya.ownCard();
  const altered = card.slice(0, -20) + (card.at(-20) === 'A' ? 'B' : 'A') + card.slice(-19);

  await mina.goTo('Add contact');
  for (const [text, error] of [
    ['see you at noon', /no card/i],
    [card.slice(0, 700), /cut off/],
    [altered, /altered/],
    [card.repeat(50), /too long/],
  ] as const) {
    await mina.enter('Their card', text);
    await expect(mina.alert).toHaveText(error);
    await expect(mina.page.getByLabel('Their card')).toHaveValue(text);
  }

  await mina.enter('Their card', card);
  await expect(mina.page.getByText('Contact added')).toBeVisible();
  await mina.enter('Their card', card);
  await expect(mina.page.getByText('You already have this contact')).toBeVisible();
});
