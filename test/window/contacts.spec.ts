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
    const fast = app.dialog.getByLabel('Fast receipts');
    await expect(fast).toHaveAccessibleDescription(/shows anyone watching/);
    await fast.click();
    await expect(fast).toBeChecked();
    await app.confirm('Close');
    await medic.call('send', { to: me.fingerprint, text: 'Bring water' });
    await expect.poll(async () => (await medic.call('conversations'))[0].last.state).toBe('delivered');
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
