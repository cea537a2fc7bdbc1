import { MAX_TEXT_BYTES } from '../../src/core/limits.ts';
import { expectAccessible } from './support/access.ts';
import { expect, test } from './support/fixtures.ts';

const PERSIAN = 'سلام، ما کنار دروازهٔ شمالی می‌مانیم.';
const EMOJI = '👩🏽‍⚕️ 🚰 ✊';
const MARKUP = '<img src="/x" onerror="alert(1)"> <b>bold</b> http://127.0.0.1/ {{limit}} $t(title)';
const SPACED = '  two  spaces\n\n\tand a tab';
const LONGEST = 'ش'.repeat(MAX_TEXT_BYTES / 2);

test('two people with clocks minutes apart swap cards and chat through a relay', async ({ nodes, open }) => {
  const [relay, mina, dariush] = await Promise.all([
    nodes.relay().then(open),
    nodes.run('mina', { skew: -150 }).then(open),
    nodes.run('dariush', { skew: 200 }).then(open),
  ]);
  const texts: string[] = [];

  await test.step('first run and swapping cards', async () => {
    await mina.pickName('Mina');
    await dariush.pickName('داریوش');
    const [hers, his] = [await mina.ownCard(), await dariush.ownCard()];
    await mina.addContact(his);
    await dariush.addContact(hers);
    await expect(mina.chats).toHaveText([/داریوش/]);
    await expect(dariush.chats).toHaveText([/Mina/]);
  });

  await test.step('with no neighbour, a message waits', async () => {
    await expect(dariush.statusBar).toContainText('No neighbours');
    await dariush.options((menu) => menu.getByRole('radio', { name: '1 hour' }).click());
    await dariush.send('?');
    texts.push('?');
    await expect(dariush.messages).toHaveText([/Waiting for a neighbour/]);
  });

  await test.step('a relay takes it, which is not delivery', async () => {
    await expect(relay.page.getByRole('heading')).toHaveText('Waiting for neighbours');
    await relay.goTo('Connections');
    const address = await relay.page.getByText(/^127\.0\.0\.1:\d+$/).innerText();
    await dariush.connectTo(address);
    await dariush.goTo('Chats');
    await expect(dariush.messages).toHaveText([/Sent$/]);
    await mina.connectTo(address);
    await relay.goTo('Relay');
    await expect(relay.page.getByRole('heading')).toHaveText('Relaying');
    await expect(relay.statusBar).toContainText('2 neighbours');
  });

  await test.step('it arrives unread, and the clocks come to agree', async () => {
    const unread = mina.page.getByRole('navigation').getByLabel('1 unread');
    await expect(unread).toBeVisible();
    await mina.goTo('Chats');
    await mina.expectTexts(texts);
    await expect(unread).toBeHidden();
    for (const each of [mina, dariush, relay]) {
      await each.goTo('Monitor');
      await expect(each.page.getByRole('tab', { name: 'Clock' })).toContainText('In sync');
    }
    for (const each of [mina, dariush]) await each.goTo('Chats');
  });

  await test.step('an answer makes it delivered, if no receipt has yet', async () => {
    await mina.send(PERSIAN);
    texts.push(PERSIAN);
    await dariush.expectTexts(texts);
    await expect(dariush.messages.first()).toContainText('Delivered');
  });

  await test.step('texts arrive intact and in order, both ways', async () => {
    for (const text of [EMOJI, MARKUP, SPACED, LONGEST]) {
      for (const author of [dariush, mina]) {
        await author.send(text);
        texts.push(text);
        await mina.expectTexts(texts);
        await dariush.expectTexts(texts);
      }
    }
  });

  await test.step('markup stays text, and each message has its own direction', async () => {
    await expect(mina.log.locator('img, b, a')).toHaveCount(0);
    await expect(mina.log.getByText(PERSIAN)).toHaveCSS('direction', 'rtl');
    await expect(mina.log.getByText('and a tab').first()).toHaveCSS('direction', 'ltr');
  });

  await test.step('a byte more is refused and the draft kept', async () => {
    await mina.send(`${LONGEST}!`);
    await expect(mina.alert).toContainText('at most 10,240 bytes');
    await expect(mina.alert).toBeInViewport({ ratio: 1 });
    await expect(mina.page.getByText('1 byte too long')).toBeInViewport({ ratio: 1 });
    await expect(mina.composer).toHaveValue(`${LONGEST}!`);
    await mina.expectTexts(texts);
  });

  await test.step('the history survives a reload', async () => {
    await dariush.page.reload();
    await dariush.openChat('Mina');
    await dariush.expectTexts(texts);
  });
});

test('a stranger is a request until answered, and an anonymous sender is marked', async ({ nodes, open }) => {
  const [medic, stranger] = await Promise.all([
    nodes.run('medic').then(open),
    nodes.run('stranger').then(open),
  ]);
  await medic.pickName('Medic');
  await stranger.pickName('Roya');

  await medic.goTo('Connections');
  await medic.enter('Accept on', '127.0.0.1:0');
  await stranger.connectTo(await medic.page.getByText(/^127\.0\.0\.1:\d+$/).innerText());
  await stranger.addContact(await medic.ownCard());

  await stranger.options((menu) => menu.getByRole('switch', { name: 'Send anonymously' }).check());
  await expect(stranger.composer).toHaveAccessibleDescription(/^Anonymous They will not see who wrote it/);
  await expectAccessible(stranger.page);
  await stranger.send('a tip');
  await expect(stranger.messages).toHaveText([/Sent anonymously/]);
  await medic.openChat('Anonymous');
  await medic.expectTexts(['a tip']);
  await expect(medic.composer).toBeHidden();
  await expect(medic.page.getByText('Roya')).toBeHidden();

  await stranger.button('Use my name').click();
  await stranger.send('we need water');
  await medic.openChat('Roya');
  await expect(medic.requests).toHaveText([/Roya.*Request/, /Anonymous/]);
  await expect(medic.chats).toHaveCount(0);
  await medic.send('coming');
  await stranger.expectTexts(['a tip', 'we need water', 'coming']);
  await expect(medic.chats).toHaveText([/Roya/]);
  await expect(medic.requests).toHaveText([/Anonymous/]);
});
