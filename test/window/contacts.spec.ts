import { readFileSync } from 'node:fs';
import { expectAccessible } from './support/access.ts';
import { expect, test } from './support/fixtures.ts';

test('a request is blocked or accepted, and a contact verified, renamed and deleted', async ({
  nodes,
  open,
}) => {
  const me = await nodes.person('Steward');
  const [medic, impostor] = await Promise.all([
    nodes.person('Medic', me),
    nodes.person('Medic ✅\u202e', me),
  ]);
  for (const other of [medic, impostor]) await other.call('addContact', { card: me.card });
  const app = await open(me);
  const verified = app.page.getByRole('img', { name: 'Verified' });

  await test.step('a stranger waits under Requests until accepted', async () => {
    await medic.call('send', { to: me.fingerprint, text: 'I am at the tent' });
    await app.requests.click();
    await expectAccessible(app.page);
    await app.button('Accept').click();
    await expect(app.chats).toHaveText([/Medic/]);
    await expect(app.requests).toHaveCount(0);
  });

  await test.step('both see one safety number, and the mark is ours to give', async () => {
    await app.details();
    const { safetyNumber } = await medic.call('contact', { fingerprint: me.fingerprint });
    await expect(app.dialog.getByRole('region', { name: 'Safety number' }).getByRole('code')).toHaveText(
      safetyNumber,
    );
    await expect(verified).toHaveCount(0);
    await app.dialog.getByLabel('mark as verified').click();
    await expect(app.chats.getByRole('img', { name: 'Verified' })).toBeVisible();
    await expectAccessible(app.page);
  });

  await test.step('with fast receipts, their message is delivered without an answer', async () => {
    await app.unfold('Receipts');
    const fast = app.dialog.getByLabel('Fast receipts');
    await expect(fast).toHaveAccessibleDescription(/shows anyone watching/);
    await fast.click();
    await expect(fast).toBeChecked();
    await medic.call('send', { to: me.fingerprint, text: 'Bring water' });
    await expect.poll(async () => (await medic.call('conversations'))[0].last.state).toBe('delivered');
  });

  await test.step('with receipts off, there are none of either kind', async () => {
    await app.dialog.getByLabel('Tell them when a message arrives').click();
    await expect
      .poll(() => me.call('conversations'))
      .toMatchObject([{ receipts: false, fastReceipts: false }]);
    await app.confirm('Close');
  });

  await test.step('a namesake is told apart, has no mark, and can be blocked', async () => {
    await impostor.call('send', { to: me.fingerprint, text: 'Come to the square' });
    await expect(app.requests).toContainText(`Medic#${impostor.fingerprint.slice(0, 4)}`);
    await expect(app.chats).toContainText(`Medic#${medic.fingerprint.slice(0, 4)}`);
    await expect(app.requests.getByRole('img', { name: 'Verified' })).toHaveCount(0);
    await app.requests.click();
    await app.button('Block').click();
    await expect(app.chats).toHaveText([/Bring water/, /Blocked/]);
    await expect(app.composer).toBeHidden();
    await expectAccessible(app.page);
  });

  await test.step('deleting asks first', async () => {
    await app.button('Delete').first().click();
    await expectAccessible(app.page);
    await app.confirm('Delete');
    await expect(app.chats).toHaveText([/^MMedic\d/]);
    await expect(app.page.getByText('Pick a chat')).toBeVisible();
  });

  await test.step('a name of our own, and back to theirs', async () => {
    await app.openChat('Medic');
    await app.details();
    await app.enter('Your name for them', 'First aid');
    await expect(app.chats).toHaveText([/First aid/]);
    await app.enter('Your name for them', '');
    await expect(app.chats).toHaveText([/Medic/]);
  });
});

test('contacts are exported under a passphrase, and opened in another window', async ({ nodes, open }) => {
  const [old, fresh, medic] = await Promise.all(['Old', 'Fresh', 'Medic'].map((name) => nodes.person(name)));
  await old.call('addContact', { card: medic.card });
  await old.call('updateContact', { fingerprint: medic.fingerprint, nickname: 'First aid', verified: true });
  const [from, to] = await Promise.all([open(old), open(fresh)]);

  await from.goTo('Settings');
  await from.button('Export contacts').click();
  await expect(from.dialog).toContainText('learns whom you know');
  await from.page.getByLabel('Passphrase for the file').fill('four quiet random words');
  await expectAccessible(from.page);
  const saving = from.page.waitForEvent('download');
  await from.dialog.getByLabel('Repeat the passphrase').fill('four quiet random words');
  await from.confirm('Save the file');
  const file = readFileSync(await (await saving).path());
  expect(file.includes('First aid')).toBe(false);

  await to.goTo('Add contact');
  await to.openFile(file, 'renamed.txt');
  await to.dialog.getByLabel('I made this file myself').check();
  await to.confirm('Import contacts');
  await to.enter('Passphrase for the file', 'four quiet random worms');
  await expect(to.alert).toContainText('The passphrase is wrong');
  await expectAccessible(to.page);
  await to.enter('Passphrase for the file', 'four quiet random words');
  await expect(to.alert).toHaveText('Contacts added: 1. Already here: 0.');
  expect(await fresh.call('conversations')).toMatchObject([{ name: 'First aid', verified: true }]);
});
