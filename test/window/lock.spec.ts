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
  await expect(app.statusBar).not.toContainText('Not protected');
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
