import { readFileSync } from 'node:fs';
import { MAX_NAME_BYTES } from '../../src/core/limits.ts';
import { expect, test } from './support/fixtures.ts';
import { codesIn, FRAME_720P, photograph, printed } from './support/pictures.ts';

const LONGEST_NAME = 'م'.repeat(MAX_NAME_BYTES / 2);

test('the largest card scans from the smallest window in both themes, and prints, copies and saves', async ({
  browser,
  nodes,
  open,
}) => {
  const app = await open(await nodes.run('mina'));
  await app.enter('Your name', `${LONGEST_NAME}!`);
  await expect(app.alert).toContainText('at most 64 bytes');
  await expect(app.button('Start')).toBeDisabled();
  await app.enter('Your name', '\u200b');
  await expect(app.alert).toContainText('would show as empty');
  await app.pickName(LONGEST_NAME);

  for (const theme of ['Light', 'Dark']) {
    await app.goTo('Settings');
    await app.page.getByRole('radio', { name: theme }).click();
    await expect(app.page.locator('html')).toHaveCSS('color-scheme', theme.toLowerCase());
    const card = await app.ownCard();
    await expect(app.page.getByRole('img', { name: 'QR code' })).toBeInViewport({ ratio: 1 });
    const screenshot = await app.page.screenshot();
    expect(await codesIn(screenshot)).toEqual([card]);
    expect(await codesIn(await photograph(browser, screenshot, FRAME_720P))).toEqual([card]);
    expect(await codesIn(await printed(app.page))).toEqual([card]);
  }

  await app.unfold('Print, save or copy it');
  await app.button('Copy card').click();
  await expect(app.button('Copied')).toBeVisible();
  expect(await app.page.evaluate('navigator.clipboard.readText()')).toBe(await app.ownCard());

  const pdf = await app.page.pdf({ format: 'Letter' });
  expect(pdf.toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(1);

  for (const format of ['PNG', 'SVG']) {
    const [download] = await Promise.all([
      app.page.waitForEvent('download'),
      app.button(`Save ${format}`).click(),
    ]);
    expect(download.suggestedFilename()).toBe(`fosam-card.${format.toLowerCase()}`);
    await app.goTo('Add contact');
    await app.openFile(readFileSync(await download.path()), download.suggestedFilename());
    await expect(app.alert).toContainText('That is your own card');
    await app.goTo('My card');
    await app.unfold('Print, save or copy it');
  }
});
