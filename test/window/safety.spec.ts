import { expect, test } from './support/fixtures.ts';

const PASSPHRASE = 'four quiet random words';

test('a passphrase from first run locks by shortcut, and the locked window can wipe', async ({
  nodes,
  open,
}) => {
  const app = await open(await nodes.run('mina'));
  const { page } = app;
  await page.getByLabel('Your name').fill('Mina');
  await page.getByLabel('Passphrase (recommended)').fill(PASSPHRASE);
  await app.enter('Repeat the passphrase', 'four quiet random worms');
  await expect(app.alert).toContainText('differ');
  await app.enter('Repeat the passphrase', PASSPHRASE);
  const card = await app.ownCard();

  await page.keyboard.press('Control+Shift+L');
  await app.enter('Passphrase', PASSPHRASE);
  expect(await app.ownCard()).toBe(card);
  await app.statusBar.getByRole('button', { name: 'Lock' }).click();
  await expect(page.getByLabel('Passphrase')).toBeVisible();
  expect(await page.content()).not.toMatch(/Mina|FOSAM:/);

  // A stray Enter only cancels.
  await page.keyboard.press('Control+Shift+X');
  await expect(page.getByRole('button', { name: 'Cancel' })).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(page.getByRole('heading', { name: 'FoSAM is locked' })).toBeVisible();

  await app.statusBar.getByRole('button', { name: 'Wipe' }).click();
  await page.getByRole('button', { name: 'Wipe everything' }).click();
  await app.pickName('Roya');
  expect(await app.ownCard()).not.toBe(card);
});

test('the warning leads to a passphrase, and a conversation keeps its own retention', async ({
  nodes,
  open,
}) => {
  const [app, other] = [await open(await nodes.run('mina')), await open(await nodes.run('omid'))];
  await Promise.all([app.pickName('Mina'), other.pickName('Omid')]);
  await app.statusBar.getByRole('button', { name: 'Not protected' }).click();
  await app.page.getByLabel('New passphrase').fill(PASSPHRASE);
  await app.enter('Repeat the passphrase', PASSPHRASE);
  await expect(app.statusBar.getByRole('button', { name: 'Lock' })).toBeVisible();
  await expect(app.statusBar).not.toContainText('Not protected');

  await app.addContact(await other.ownCard());
  const retention = app.page.getByRole('combobox', { name: 'Keep messages' });
  await expect(retention).toHaveValue('3600');
  await retention.selectOption('Never on disk');
  await app.page.reload();
  await app.openChat('Omid');
  await expect(retention).toHaveValue('never');
});

test('after a leap of the clock it asks about the date, and offers a new key if the leap was wrong', async ({
  nodes,
  open,
}) => {
  const first = await nodes.run('mina');
  await (await open(first)).pickName('Mina');
  await first.stop();

  const later = await nodes.run('mina', { skew: 5 * 86_400 });
  const leapt = await open(later);
  await expect(leapt.alert).toContainText('Is today');
  await leapt.page.getByRole('button', { name: 'The date is right' }).click();
  await expect(leapt.alert).toBeHidden();
  await later.stop();

  const app = await open(await nodes.run('mina'));
  const card = await app.ownCard();
  await app.alert.getByRole('button', { name: 'Replace my key' }).click();
  await app.page.getByRole('dialog').getByRole('button', { name: 'Replace my key' }).click();
  await expect(app.alert).toBeHidden();
  expect(await app.ownCard()).not.toBe(card);
});
