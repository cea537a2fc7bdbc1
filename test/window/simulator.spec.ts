import { AxeBuilder } from '@axe-core/playwright';
import { expect, test } from './support/fixtures.ts';

test('a scenario is run under both rules, watched, and cancelled', async ({ nodes, open }) => {
  const window = await open(await nodes.relay());
  const { page } = window;
  const state = page.getByRole('main').getByRole('status');
  await window.goTo('Simulator');

  await window.enter('People', '1');
  await expect(window.alert).toHaveText('Enter a whole number from 2 to 2,500.');
  await page.getByText('More settings').click();
  await page.getByRole('radio', { name: 'Fastest' }).check();
  await page.getByLabel('Liars (%)').fill('10');
  await window.enter('People', '30');
  await expect(state).toHaveText('Finished');

  const ours = page.getByRole('region', { name: 'Default rule' });
  await expect(ours.getByRole('img')).toHaveAccessibleName(/27 of 27 honest clocks agree/);
  await expect(ours).toContainText('108 of 108');
  await expect(page.getByRole('region', { name: 'The paper’s rule' })).toContainText('liars have set');
  await page.getByRole('radio', { name: 'A message' }).check();
  await expect(ours.getByRole('img')).toHaveAccessibleName(/reached 30 of 30/);
  await page.getByRole('slider').press('Home');
  await expect(ours.getByRole('img')).toHaveAccessibleName(/reached 1 of 30/);
  expect((await new AxeBuilder({ page }).include('main').analyze()).violations).toEqual([]);

  await window.enter('Duration (s)', '1000000');
  await expect(page.getByText(/of 1,000,000 s/)).toBeVisible();
  await window.goTo('Connections');
  await window.goTo('Simulator');
  await expect(state).toHaveText('Running');
  await window.button('Cancel').click();
  await expect(state).toHaveText('Cancelled');
});

test('a trace is chosen as a file, and a bad line is named', async ({ nodes, open }) => {
  const window = await open(await nodes.relay());
  const { page } = window;
  const run = async (text: string): Promise<void> => {
    await page
      .getByLabel('Trace file')
      .setInputFiles({ name: 'walk.txt', mimeType: 'text/plain', buffer: Buffer.from(text) });
    await window.button('Run').click();
  };
  await window.goTo('Simulator');
  await page.getByRole('radio', { name: 'From a file' }).check();
  await window.button('Run').click();
  await expect(window.alert).toHaveText('Choose a trace file.');
  await run('0 CONN a b up\n5 CONN a b dwn');
  await expect(window.alert).toContainText('Line 2 of walk.txt');
  await run('0 CONN a b up\n5 CONN b c up');
  await expect(page.getByText('Not to scale').first()).toBeVisible();
});
