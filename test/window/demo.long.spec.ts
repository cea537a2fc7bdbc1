import { auditScreen } from './support/audit.ts';
import { expect, test } from './support/fixtures.ts';

test('first run leads into the demo and back, and into relay mode and back', async ({ nodes, open }) => {
  const app = await open(await nodes.run('visitor'));
  const { page } = app;
  const mark = page.getByRole('complementary', { name: 'Simulated' });
  await app.button('Try it without a radio').click();
  await expect(app.statusBar).toContainText('12 neighbours');
  await expect(app.composer).toBeFocused();
  await app.send('anyone there?');
  await app.expectTexts(['anyone there?', 'anyone there?']);

  await test.step('every screen is marked, after a reload too', async () => {
    await page.reload();
    await expect(page.getByRole('heading', { name: 'Demo' })).toBeAttached();
    await auditScreen(page);
    for (const screen of await page.getByRole('navigation').getByRole('button').all()) {
      await screen.click();
      await expect(mark).toBeInViewport();
    }
  });

  await test.step('the tester directs the mesh', async () => {
    await app.goTo('Demo');
    await app.button('Add 10').click();
    await app.button('Remove a node').click();
    await page.getByLabel('Kind of liar').selectOption('Frozen');
    await app.button('Add a liar').click();
    await expect(app.statusBar).toContainText('22 neighbours');
    await app.button('Split the mesh').click();
    await expect(app.statusBar).toContainText('11 neighbours');
    await app.button('Rejoin the mesh').click();
    await app.button('Scatter the clocks').click();
    await expect(page.getByText(/^The clocks are .+ apart/)).toBeVisible();
    await expect(page.getByText('The whole mesh agrees on the time')).toBeVisible({ timeout: 180_000 });
    await expect(page.getByRole('img', { name: 'in sync with us: 21 of 22' })).toBeVisible();
  });

  await test.step('leaving brings back the untouched profile', async () => {
    await mark.getByRole('button', { name: 'Leave the demo' }).click();
    await expect(page.getByLabel('Your name')).toBeVisible();
    await expect(mark).toBeHidden();
    await expect(app.statusBar).toContainText('No neighbours');
  });

  await app.button('Run as a relay').click();
  await expect(page.getByRole('heading')).toHaveText('Waiting for neighbours');
  await app.button('Leave relay mode').click();
  await expect(page.getByLabel('Your name')).toBeVisible();
});

test('nothing is shown before it is known whether it is simulated', async ({ standIn, open }) => {
  let answer = (): void => undefined;
  const answered = new Promise<void>((resolve) => {
    answer = resolve;
  });
  standIn.handlers.demo = () => answered.then(() => ({ running: false }));
  const { page } = await open(standIn);
  await expect(page.getByRole('heading')).toHaveText('Starting…');
  // The warning travels behind the answers that came at once, so by now the window has the profile.
  await expect(async () => {
    standIn.emit({ event: 'warning', code: 'marker', text: 'A marker.' });
    await expect(page.getByText('A marker.')).toBeVisible({ timeout: 1000 });
  }).toPass({ timeout: 60_000 });
  await expect(page.getByRole('navigation')).toBeHidden();
  answer();
  await expect(page.getByRole('navigation')).toBeVisible();
});
