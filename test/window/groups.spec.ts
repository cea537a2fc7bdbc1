import { expectAccessible } from './support/access.ts';
import { expect, test } from './support/fixtures.ts';

test('a group is made, joined in both ways, started afresh without someone, and left', async ({
  nodes,
  open,
}) => {
  const steward = await nodes.person('Steward');
  const [medic, driver] = await Promise.all([
    nodes.person('Medic', steward),
    nodes.person('Driver', steward),
  ]);
  await steward.call('addContact', { card: medic.card });
  await medic.call('addContact', { card: steward.card });
  const [host, invited, scanner] = await Promise.all([open(steward), open(medic), open(driver)]);

  await test.step('creating, with a member picked at once', async () => {
    await host.button('New group').click();
    await host.dialog.getByLabel('Medic').check();
    await expectAccessible(host.page);
    await host.enter('Group name', 'North gate');
    await expect(host.log).toContainText('Anyone with an invitation can read');
    await expect(host.chats).toHaveText([/North gate/, /Invitation to a group/]);
    await host.options((menu) => expect(menu.getByRole('switch')).toHaveCount(1));
  });

  await test.step('accepting an invitation', async () => {
    await invited.openChat('Invitation to a group');
    await expect(invited.messages).toContainText('North gate');
    await expectAccessible(invited.page);
    await invited.button('Join').click();
    await expect(invited.page.getByRole('heading', { name: 'North gate' })).toBeVisible();
  });

  await test.step('inviting by QR code', async () => {
    await host.details('Invite by QR code');
    await expect(host.dialog).toContainText(/can read every post from \d.* on, for good/);
    await expectAccessible(host.page);
    await scanner.goTo('Add contact');
    await scanner.openFile(await host.page.screenshot(), 'screenshot.png');
    await host.confirm('Close');
    await expect(scanner.dialog).toContainText('North gate');
    await expectAccessible(scanner.page);
    await scanner.confirm('Join');
  });

  await test.step('all three read a post, under its author’s name, and it is never delivered', async () => {
    await scanner.send('The road is open');
    await invited.expectTexts(['The road is open']);
    await invited.send('Thank you');
    for (const app of [host, invited, scanner]) await app.expectTexts(['The road is open', 'Thank you']);
    await expect(host.messages).toHaveText([/^DriverNot a contact/, /^MedicThank you/]);
    await expect(scanner.messages.first()).toHaveText(/Sent$/);
    await expectAccessible(host.page);
  });

  await test.step('the list and a search name the author', async () => {
    await expect(host.chats.first()).toContainText('Medic:Thank you');
    await host.page.getByRole('searchbox').fill('road');
    await expect(host.page.getByRole('list', { name: 'Messages' })).toContainText('Driver:The road is open');
    await host.page.getByRole('searchbox').clear();
  });

  await test.step('a member who is no contact is blocked, and unblocked', async () => {
    await host.details();
    const member = host.dialog.getByRole('listitem').filter({ hasText: 'Driver' });
    await member.getByRole('button', { name: 'Block' }).click();
    await expect(member).toContainText('Blocked');
    await member.getByRole('button', { name: 'Unblock' }).click();
    await expect(member).not.toContainText('Blocked');
    await host.confirm('Close');
  });

  await test.step('starting afresh invites the rest and nobody else', async () => {
    await host.details();
    await expect(host.dialog.getByRole('listitem')).toHaveText([
      'YouCreator',
      'MedicBlock',
      'DriverNot a contactBlock',
    ]);
    await expectAccessible(host.page);
    await host.confirm('Remove people…');
    await host.dialog.getByLabel('Driver').check();
    await expectAccessible(host.page);
    await host.confirm('Start the new group');
    await expect(host.dialog).toContainText('Invitations sent: 1.');
    await expect(host.dialog).not.toContainText('Driver');
    await expectAccessible(host.page);
    await host.confirm('Open the group');
    await expect(host.log).toContainText('No messages yet');
    await expect(host.chats.filter({ hasText: /North gate#/ })).toHaveCount(2);
  });

  await test.step('declining', async () => {
    await invited.openChat('Steward');
    await invited.button('Decline').click();
    await expect(invited.messages).toHaveText([/Open the group/]);
  });

  await test.step('leaving', async () => {
    await scanner.details('Leave group');
    await scanner.confirm('Leave group');
    await expect(scanner.page.getByText('Three steps')).toBeVisible();
    expect(await driver.call('conversations')).toEqual([]);
  });

  await test.step('in an announcement group only its creator has anywhere to write', async () => {
    await host.button('New group').click();
    await host.dialog.getByLabel('Only I can post').check();
    await host.enter('Group name', 'Route');
    await expect(host.page.getByRole('heading', { name: 'Route' })).toBeVisible();
    const { id } = (await steward.call('conversations')).find(
      ({ name }: { name: string }) => name === 'Route',
    );
    await driver.call('openLink', { link: (await steward.call('invitation', { group: id })).text });
    await scanner.confirm('Join');
    await host.details('Invite contacts');
    await host.dialog.getByLabel('Medic').check();
    await expectAccessible(host.page);
    await host.confirm('Send invitations');
    await expect(invited.messages.last()).toContainText('Route');
    await host.send('Go east');
    await scanner.expectTexts(['Go east']);
    await expect(scanner.composer).toBeHidden();
    await expect(scanner.button('Reply')).toHaveCount(0);
    await expectAccessible(scanner.page);
  });
});
