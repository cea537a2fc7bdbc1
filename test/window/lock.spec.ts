import { expectAccessible } from './support/access.ts';
import { expect, test } from './support/fixtures.ts';
import { message, OPEN } from './support/stand-in.ts';

test('a protected profile opens with its passphrase and no other', async ({ nodes, open }) => {
  const firstRun = await nodes.run('mina', { passphrase: 'correct horse' });
  const before = await open(firstRun);
  await before.pickName('Mina');
  const card = await before.ownCard();
  await firstRun.stop();

  const app = await open(await nodes.run('mina'));
  await app.enter('Passphrase', 'wrong horse');
  await expect(app.alert).toContainText(/passphrase/i);
  await app.enter('Passphrase', 'correct horse');
  expect(await app.ownCard()).toBe(card);
  await expect(app.statusBar).not.toContainText('Set passphrase');
});

test('locking takes every name, text and draft out of the window', async ({ standIn, open }) => {
  standIn.history = [message('Dariush', 1)];
  // This node keeps no draft, so one that came back could only be the window's.
  standIn.handlers.setDraft = () => null;
  const app = await open(standIn);
  await app.openChat('Dariush');
  await app.expectTexts(['text 1']);
  await app.composer.fill('a draft');

  standIn.emit({ event: 'profile', profile: { phase: 'locked' } });
  await expect(app.page.getByLabel('Passphrase')).toBeFocused();
  expect(await app.page.content()).not.toMatch(/Mina|Dariush|text 1|a draft/);

  standIn.emit({ event: 'profile', profile: OPEN });
  await app.openChat('Dariush');
  await expect(app.composer).toHaveValue('');
});

test('each lock says what it does, and the button makes a screen lock a full one', async ({
  nodes,
  open,
}) => {
  const me = await nodes.person('Mina');
  await me.call('setPassphrase', { passphrase: 'correct horse' });
  const app = await open(me);
  const main = app.page.getByRole('main');
  await me.call('lock', { keepReceiving: true });
  await expect(main).toContainText(/The screen is locked.+still receives.+still in memory/);
  await expectAccessible(app.page);
  await app.statusBar.getByRole('button', { name: 'Lock fully' }).click();
  await expect(main).toContainText(/FoSAM is locked.+nothing reaches you.+cannot erase/);
  expect(await me.call('profile')).toEqual({ phase: 'locked' });

  await app.enter('Passphrase', 'correct horse');
  await app.goTo('Settings');
  await app.page.getByLabel('Always lock fully').click();
  await expect(app.page.getByLabel('Always lock fully')).toBeChecked();
  await me.call('lock', { keepReceiving: true });
  await expect(main).toContainText('FoSAM is locked');
});

test('a duress passphrase opens an empty window that shows no sign of it', async ({ nodes, open }) => {
  const [me, medic] = await Promise.all([nodes.person('Mina'), nodes.person('Medic')]);
  await me.call('setPassphrase', { passphrase: 'correct horse' });
  await me.call('addContact', { card: medic.card });
  const app = await open(me);
  await app.goTo('Settings');
  await app.unfold('Duress passphrase');
  const form = app.page.locator('details[open]');
  await expect(form).toContainText(/copied first.+may be an offence/);
  await form.getByLabel('Current passphrase').fill('correct horse');
  await form.getByLabel('Duress passphrase').fill('battery staple');
  await app.enter('Repeat the passphrase', 'battery staple');
  await expect(form.getByRole('status')).toHaveText('Saved.');
  await expectAccessible(app.page);
  await app.openChat('Medic');

  await me.call('lock', { keepReceiving: true });
  await app.enter('Passphrase', 'battery staple');
  await expect(app.page.getByText('Three steps')).toBeVisible();
  await expect(app.alert).toHaveCount(0);
  expect(await app.page.content()).not.toContain('Medic');
});

test('a profile that waits for the keychain asks for no passphrase, and can ask the keychain again', async ({
  standIn,
  open,
}) => {
  const asked: unknown[] = [];
  standIn.handlers.profile = () => ({ phase: 'locked', keychain: true });
  standIn.handlers.unlock = (input) => {
    if (asked.push(input) === 1) throw new Error('The keychain refused.');
    standIn.emit({ event: 'profile', profile: OPEN });
    return OPEN;
  };
  const app = await open(standIn);
  await app.button('Try again').click();
  await expect(app.alert).toHaveText('The keychain refused.');
  await expect(app.page.getByLabel('Passphrase')).toHaveCount(0);
  await expectAccessible(app.page);
  await app.button('Try again').click();
  await expect(app.chats).toHaveCount(2);
  expect(asked).toEqual([{ passphrase: '' }, { passphrase: '' }]);
});
