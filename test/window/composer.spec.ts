import type { Arguments } from '../../src/core/api.ts';
import { expect, test } from './support/fixtures.ts';
import { message } from './support/stand-in.ts';

test('Enter sends until confirmed, unless with Shift or in an input method', async ({ standIn, open }) => {
  const sent: Arguments<'send'>[] = [];
  standIn.handlers.send = (input) => message(input.to, sent.push(input), 'waiting');
  const app = await open(standIn);
  await app.openChat('Dariush');
  const { keyboard } = app.page;

  await expect(app.composer).toBeFocused();
  await keyboard.press('Enter');
  await keyboard.type('one');
  await keyboard.press('Shift+Enter');
  await app.composer.dispatchEvent('keydown', { key: 'Enter', isComposing: true });
  await keyboard.type('two');
  await app.composer.press('Enter');

  await expect
    .poll(() => sent)
    .toEqual([{ to: 'Dariush', text: 'one\ntwo', anonymous: false, untilConfirmed: true }]);
  await expect(app.composer).toHaveValue('');
});

test('a message that the node refuses comes back, ahead of what was typed since', async ({
  standIn,
  open,
}) => {
  const app = await open(standIn);
  standIn.handlers.send = async () => {
    await app.composer.fill('second');
    throw new Error('The disk is full.');
  };
  await app.openChat('Dariush');
  await app.send('first');
  await expect(app.alert).toHaveText('The disk is full.');
  await expect(app.composer).toHaveValue('first\nsecond');
});

test('the node has each keystroke with no timer in between, which a lock could overtake', async ({
  standIn,
  open,
}) => {
  const drafts: string[] = [];
  standIn.handlers.setDraft = ({ text }) => {
    drafts.push(text);
    return null;
  };
  const app = await open(standIn);
  await app.openChat('Dariush');
  await app.composer.pressSequentially('run');
  await expect.poll(() => drafts).toEqual(['r', 'ru', 'run']);
});

test('a draft stays with its conversation, and out of storage', async ({ standIn, open }) => {
  const app = await open(standIn);
  await app.openChat('Dariush');
  await app.composer.fill('half a thought');
  await app.openChat('Roya');
  await expect(app.composer).toHaveValue('');
  await expect(app.chats.first()).toContainText('Draft:half a thought');
  await app.goTo('Settings');
  await app.openChat('Dariush');
  await expect(app.composer).toHaveValue('half a thought');
  expect(await app.page.evaluate('Object.keys({ ...localStorage, ...sessionStorage })')).toEqual(['token']);
});
