import { DEFAULT_SETTINGS } from '../../src/core/api/settings.ts';
import { serveWindow } from '../../src/main/web/server.ts';
import { ChatStandIn } from './support/chat-stand-in.ts';
import { BUILT_WINDOW, expect, test } from './support/fixtures.ts';
import { ALONE, message, OPEN } from './support/stand-in.ts';

test('the token leaves the address bar, and its absence is explained', async ({ standIn, open }) => {
  const bare = new URL('/', standIn.url).href;
  const { page } = await open({ url: bare });
  const heading = page.getByRole('heading', { level: 1 });
  await expect(heading).toHaveText('This address is incomplete');

  await page.goto(standIn.url);
  await expect(heading).toHaveText('Chats');
  expect(page.url()).toBe(bare);

  await page.reload();
  await expect(heading).toHaveText('Chats');
});

test('a node that goes away is reported, and the window catches up when it is back', async ({ open }) => {
  const node = new ChatStandIn();
  const first = await serveWindow(node, 0, BUILT_WINDOW);
  const app = await open(first);
  await app.openChat('Dariush');
  await expect(app.log).toContainText('No messages yet');

  await first.close();
  await expect(app.alert).toContainText('FoSAM is not answering');
  await expect(app.statusBar).toHaveText(/^Status unknown/);
  await app.send('still there?');
  await expect(app.alert.last()).toContainText('nothing was done');
  await expect(app.composer).toHaveValue('still there?');

  node.history = [message('Dariush', 1)];
  const second = await serveWindow(node, Number(new URL(first.url).port), BUILT_WINDOW);
  await app.page.goto(second.url);
  await app.expectTexts(['text 1']);
  await expect(app.page.getByText('FoSAM is not answering')).toBeHidden();
  await expect(app.composer).toHaveValue('still there?');
  await second.close();
});

test('first run shows the progress of the key, and keeps the name if that fails', async ({
  standIn,
  open,
}) => {
  standIn.handlers.profile = () => ({ phase: 'new' });
  standIn.handlers.setName = () => {
    throw new Error('The disk is full.');
  };
  const app = await open(standIn);
  await app.enter('Your name', 'Mina');
  await expect(app.alert).toHaveText('The disk is full.');

  standIn.emit({ event: 'profile', profile: { phase: 'creating', progress: 0.4 } });
  await expect(app.page.getByRole('progressbar')).toHaveAttribute('value', '0.4');
  await expect(app.page.getByLabel('Your name')).toHaveValue('Mina');
});

test('an identity without a name is asked for one', async ({ standIn, open }) => {
  standIn.handlers.profile = () => ({ ...OPEN, name: '' });
  const app = await open(standIn);
  await expect(app.page.getByLabel('Your name')).toBeFocused();
});

test('trouble with a clock is told for as long as it lasts, and a new key is offered only for a long wait', async ({
  standIn,
  open,
}) => {
  standIn.handlers.status = () => ({ ...ALONE, keysAhead: true, keysAheadMs: 240_000 });
  const app = await open(standIn);
  await expect(app.alert).toHaveText(/^Your keys moved on.+again in 4 min\.$/);
  standIn.emit({ event: 'warning', code: 'keysAhead', text: 'The same, once more.' });
  standIn.emit({ event: 'status', status: { ...ALONE, keysAhead: true, keysAheadMs: 7_200_000 } });
  await expect(app.alert).toHaveText([/again in 2 hr\.Replace my key$/]);
  standIn.emit({ event: 'status', status: { ...ALONE, clocksDifferMs: -1_500_000 } });
  await expect(app.alert).toContainText('25 min apart. Either may be wrong');
  standIn.emit({ event: 'status', status: ALONE });
  await expect(app.alert).toHaveCount(0);
});

test('a warning shows once, and until it is dismissed, through a lock too', async ({ standIn, open }) => {
  const app = await open(standIn);
  await expect(app.statusBar).toHaveText('No neighboursEnglishLockWipe');
  standIn.emit({ event: 'warning', code: 'diskFull', text: 'The disk is full.' });
  standIn.emit({ event: 'warning', code: 'diskFull', text: 'The disk is full.' });
  standIn.emit({ event: 'profile', profile: { phase: 'locked' } });
  await app.page.getByLabel('Passphrase').waitFor();
  await expect(app.alert).toHaveText(['The disk is full.']);
  await app.page.getByRole('button', { name: 'Dismiss' }).click();
  await expect(app.alert).toHaveCount(0);
});

test('a refusal that has no translation of its own is still put in the user’s language', async ({
  standIn,
  open,
}) => {
  standIn.handlers.settings = () => ({ ...DEFAULT_SETTINGS, language: 'es' });
  const app = await open(standIn);
  await app.page.locator('html[lang="es"]').waitFor();
  standIn.emit({ event: 'warning', code: 'unheardOf', text: 'Something new.' });
  await expect(app.alert).toHaveText('FoSAM no pudo hacerlo: \u2068Something new.\u2069');
});

test('a fault in one screen leaves the others, and the lock, within reach', async ({ standIn, open }) => {
  standIn.history = [{ ...message('Dariush', 1), time: 1e20 }];
  const app = await open(standIn, { script: 'console.error = () => undefined' });
  await app.openChat('Dariush');
  await expect(app.page.getByText('This screen could not be shown')).toBeVisible();
  await expect(app.statusBar.getByRole('button', { name: 'Lock' })).toBeVisible();
  await app.goTo('Settings');
  await expect(app.page.getByRole('heading', { name: 'Settings' })).toBeVisible();
});

test('an older copy of a profile is told so once, with the remedy, until it is mended', async ({
  standIn,
  open,
}) => {
  const app = await open(standIn);
  await expect(app.chats).toHaveCount(2);
  standIn.emit({ event: 'warning', code: 'cardSuperseded', text: 'The same, once more.' });
  standIn.emit({ event: 'profile', profile: { ...OPEN, cardSuperseded: true } });
  await expect(app.alert).toHaveText([/older copy.+Replace my key$/]);
  standIn.emit({ event: 'profile', profile: OPEN });
  await expect(app.alert).toHaveCount(0);
});
