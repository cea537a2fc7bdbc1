import { AxeBuilder } from '@axe-core/playwright';
import { expect, test } from './support/fixtures.ts';

test('a scenario is run under both rules, watched, and cancelled', async ({ nodes, open }) => {
  const window = await open(await nodes.relay());
  const { page } = window;
  const state = page.getByRole('main').getByRole('status');
  await window.showMonitor('Simulator');

  await window.enter('People', '1');
  await expect(window.alert).toHaveText('Enter a whole number from 2 to 2,500.');
  await page.getByLabel('People', { exact: true }).fill('30');
  await window.enter('Duration (s)', '120');
  await expect(window.alert).toContainText('No message would count. Enter at least 210');
  await page.getByLabel('Duration (s)').fill('300');
  await page.getByText('More settings').click();
  await page.getByRole('radio', { name: 'Fastest' }).check();
  await page.getByLabel('Liars (%)').fill('10');
  // In a run this short, the liars take over the paper's rule under about three seeds in five.
  await page.getByLabel('Random seed').fill('3');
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

  await page.getByLabel('Resend until confirmed').check();
  await expect(page.getByLabel('Duration (s)')).toHaveValue('750');
  await window.enter('People', '8');
  await expect(ours).toContainText(/Confirmed.*%Radio filled by slots.*%/);

  await window.enter('Duration (s)', '1000000');
  await expect(page.getByText(/of 1,000,000 s/)).toBeVisible();
  await window.goTo('Connections');
  await window.showMonitor('Simulator');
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
  await window.showMonitor('Simulator');
  await page.getByRole('radio', { name: 'From a file' }).check();
  await window.button('Run').click();
  await expect(window.alert).toHaveText('Choose a trace file.');
  await run('0 CONN a b up\n5 CONN a b dwn');
  await expect(window.alert).toContainText('Line 2 of walk.txt');
  await run('0 CONN a b up\n5 CONN b c up');
  await expect(page.getByText('Not to scale').first()).toBeVisible();
});
