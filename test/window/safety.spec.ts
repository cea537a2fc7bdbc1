import { expectAccessible } from './support/access.ts';
import { expect, test } from './support/fixtures.ts';

const PASSPHRASE = 'four quiet random words';

test('a passphrase from first run locks by shortcut, and the locked window can wipe', async ({
  nodes,
  open,
}) => {
  const app = await open(await nodes.run('mina'));
  const { page } = app;
  await page.getByLabel('Your name').fill('Mina');
  const passphrase = page.getByLabel('Passphrase (recommended)');
  await passphrase.fill('1');
  await expect(passphrase).toHaveAccessibleDescription(/^Weak/);
  await app.button('Suggest one').click();
  await expect(page.getByRole('code')).toHaveText(/^(\w+ ){5}\w+$/);
  await expect(passphrase).toHaveValue(await page.getByRole('code').innerText());
  await expectAccessible(page);
  await passphrase.fill(PASSPHRASE);
  await expect(passphrase).toHaveAccessibleDescription(/^Strong/);
  await expect(page.getByRole('code')).toBeHidden();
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
  await expect(app.alert).toContainText('Wiped.');
  await expectAccessible(page);
  await app.pickName('Roya');
  await expect(app.alert).toHaveCount(0);
  expect(await app.ownCard()).not.toBe(card);
});

test('the warning leads to a passphrase, and a conversation keeps its own retention', async ({
  nodes,
  open,
}) => {
  const [app, other] = [await open(await nodes.run('mina')), await open(await nodes.run('omid'))];
  await Promise.all([app.pickName('Mina'), other.pickName('Omid')]);
  await app.statusBar.getByRole('button', { name: 'Set passphrase' }).click();
  await app.page.keyboard.press('Control+Shift+L');
  await expect(app.alert).toContainText('Set a passphrase first');
  await app.page.getByLabel('New passphrase').fill(PASSPHRASE);
  await app.enter('Repeat the passphrase', PASSPHRASE);
  await expect(app.statusBar.getByRole('button', { name: 'Lock' })).toBeVisible();
  await expect(app.statusBar).not.toContainText('Set passphrase');
  await expect(app.alert).toHaveCount(0);

  await app.addContact(await other.ownCard());
  await app.options(async (menu) => {
    await expect(menu.getByLabel('Keep messages')).toHaveValue('3600');
    await menu.getByLabel('Keep messages').selectOption('Never on disk');
    await expect(menu).toContainText('never writes these messages to disk');
    await expectAccessible(app.page);
  });
  await app.page.reload();
  await app.openChat('Omid');
  await app.options((menu) => expect(menu.getByLabel('Keep messages')).toHaveValue('never'));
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
