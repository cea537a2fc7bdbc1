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

  await test.step('creating', async () => {
    await host.button('New group').click();
    await expectAccessible(host.page);
    await host.enter('Group name', 'North gate');
    await expect(host.log).toContainText('Anyone with an invitation can read');
    await expect(host.page.getByLabel('Send anonymously')).toBeHidden();
  });

  await test.step('inviting in private', async () => {
    await host.details('Invite contacts');
    await host.dialog.getByLabel('Medic').check();
    await expectAccessible(host.page);
    await host.confirm('Send invitations');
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
    await expect(scanner.messages.first()).toContainText('On the mesh');
    await expect(invited.log).toContainText('Nobody confirms a post');
    await expectAccessible(host.page);
  });

  await test.step('starting afresh invites the rest and nobody else', async () => {
    await host.details();
    await expect(host.dialog.getByRole('listitem')).toHaveText([
      'YouCreator',
      'Medic',
      'DriverNot a contact',
    ]);
    await expectAccessible(host.page);
    await host.confirm('Start afresh without…');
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
    await expect(invited.messages).toHaveText([/Open the group/, /no longer open/]);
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
    await host.send('Go east');
    await scanner.expectTexts(['Go east']);
    await expect(scanner.composer).toBeHidden();
    await expect(scanner.button('Reply')).toHaveCount(0);
    await expectAccessible(scanner.page);
  });
});
