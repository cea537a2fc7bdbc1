import type { Message } from '../../src/core/api/chat.ts';
import { DEFAULT_SETTINGS } from '../../src/core/api/settings.ts';
import { expectAccessible } from './support/access.ts';
import { contact } from './support/chat-stand-in.ts';
import { expect, test } from './support/fixtures.ts';
import type { Nodes, Person } from './support/nodes.ts';
import { message } from './support/stand-in.ts';

/** A headless browser always has the focus and shows no notification, so both are played here. */
const DESKTOP = `
  window.focused = false;
  document.hasFocus = () => focused;
  window.shown = [];
  window.Notification = class {
    static permission = 'granted';
    constructor(title, { body = '' }) { shown.push(Object.assign(this, { title, body, open: true })); }
    close() { this.open = false; }
  };`;

async function twoContacts(nodes: Nodes): Promise<{ me: Person; medic: Person }> {
  const me = await nodes.person('Steward');
  const medic = await nodes.person('Medic', me);
  await me.call('addContact', { card: medic.card });
  await me.call('setPassphrase', { passphrase: 'correct horse' });
  await medic.call('addContact', { card: me.card });
  return { me, medic };
}

test('by keyboard alone: reply, delete, search, and a draft that outlasts the lock', async ({
  nodes,
  open,
}) => {
  const { me, medic } = await twoContacts(nodes);
  const { id: group } = await me.call('createGroup', { name: 'Notes' });
  const notes = Array.from({ length: 130 }, (_, index) =>
    index === 5 ? 'The Café is shut' : `note ${index}`,
  );
  await Promise.all(notes.map((text) => me.call('send', { to: group, text })));
  await medic.call('send', { to: me.fingerprint, text: 'Where is the water?' });
  const app = await open(me);
  const { keyboard } = app.page;
  async function press(...keys: string[]): Promise<void> {
    for (const key of keys) await keyboard.press(key);
  }

  await test.step('replying with a quote', async () => {
    await expect(app.chats.getByLabel('1 unread')).toBeVisible();
    await press('Control+Shift+O');
    await app.expectTexts(['Where is the water?']);
    await press('Shift+Tab', 'ArrowUp', 'Tab');
    await expect(app.button('Reply').first()).toBeFocused();
    await press('Enter');
    await keyboard.type('At the gate');
    await expectAccessible(app.page);
    await press('Enter');
    await expect(app.messages.last()).toContainText('MedicWhere is the water?At the gate');
    await expect.poll(() => medic.messages()[0]?.quote.text).toBe('Where is the water?');
    await expectAccessible(app.page);
  });

  await test.step('deleting a message takes it out of the quote too', async () => {
    await app.log.focus();
    await press('ArrowUp', 'ArrowUp', 'Tab', 'Tab', 'Enter');
    await expect(app.dialog).toHaveAccessibleName('Delete this message?');
    await press('Tab', 'Enter');
    await app.expectTexts(['At the gate']);
    expect(await app.page.content()).not.toContain('Where is the water?');
    await expect(app.log).toBeFocused();
  });

  await test.step('a search leads to a message far back, and on from there', async () => {
    await press('Control+Shift+M', 'Control+Shift+F');
    await keyboard.type('cafe');
    await expect(app.page.getByRole('list', { name: 'Messages' }).getByRole('button')).toHaveText([/Café/]);
    await press('ArrowDown', 'Enter');
    await expect(app.log.getByText('The Café is shut')).toBeInViewport();
    await expect(app.log.getByText('note 4', { exact: true })).toBeInViewport();
    await expect(app.log.getByText('note 129', { exact: true })).toHaveCount(0);
    await expectAccessible(app.page);
    await app.log.evaluate((log) => log.scrollTo(0, log.scrollHeight));
    await expect(app.log.getByText('note 100', { exact: true })).toBeAttached();
    await expect(app.log.getByText('note 55', { exact: true })).toBeInViewport();
    await app.button('Go to the newest').press('Enter');
    await expect(app.log.getByText('note 129', { exact: true })).toBeInViewport();
    await app.page.getByRole('searchbox').fill('nowhere');
    await expect(app.page.getByText('Nothing found')).toBeVisible();
    await press('Escape');
  });

  await test.step('a draft outlasts a lock that the window did not see coming', async () => {
    await press('Alt+ArrowUp');
    await app.expectTexts(['At the gate']);
    // The last keystroke is still on its way when `type` returns. With the timers stopped, none may wait for one.
    await app.page.clock.pauseAt(Date.now() + 60_000);
    await keyboard.type('half a thought');
    await expect
      .poll(() => me.call('conversations'))
      .toContainEqual(expect.objectContaining({ draft: 'half a thought' }));
    await me.call('lock');
    await app.page.clock.resume();
    await app.enter('Passphrase', 'correct horse');
    await app.openChat('Draft:half a thought');
    await expect(app.composer).toHaveValue('half a thought');
  });

  await test.step('and comes back anonymous if it was', async () => {
    await app.options((menu) => menu.getByRole('switch', { name: 'Send anonymously' }).press('Space'));
    await press('Control+Shift+L');
    await app.enter('Passphrase', 'correct horse');
    await app.openChat('Anonymous draft:half a thought');
    await expect(app.button('Send anonymously')).toBeVisible();
  });

  await test.step('the shortcuts are listed', async () => {
    await press('Control+Shift+H');
    await expect(app.dialog).toContainText('SearchCtrl+Shift+F');
    await expectAccessible(app.page);
    await press('Control+Shift+G');
    await expect(app.dialog).toHaveAccessibleName('Keyboard shortcuts');
    await press('Escape');
  });

  await test.step('cover mode says what it costs, and the composer that it is on', async () => {
    await app.goTo('Settings');
    await expectAccessible(app.page);
    await app.page.getByRole('radio', { name: '1 hour' }).click();
    await app.page.getByLabel('Resend and confirm messages').click();
    await expect.poll(() => me.call('settings')).toMatchObject({ lifetime: 3600, slots: false });
    const cover = app.page.getByLabel('Hide the times when I write');
    await expect(cover).toHaveAccessibleDescription(/every 10 seconds/);
    await cover.press('Space');
    await expect(cover).toBeChecked();
    await app.page.getByRole('radio', { name: '10 min' }).press('Space');
    await expect.poll(() => me.call('settings')).toMatchObject({ coverMode: true, coverLifetime: 600 });
    await expectAccessible(app.page);
    await app.goTo('Chats');
    await expect(app.page.getByText('Cover mode is on')).toBeVisible();
  });
});

test('unseen, a message stays unread and is announced only as far as the user allows', async ({
  nodes,
  open,
}) => {
  const { me, medic } = await twoContacts(nodes);
  const app = await open(me, { script: DESKTOP });
  await app.openChat('Medic');
  async function write(text: string): Promise<void> {
    await medic.call('send', { to: me.fingerprint, text });
    await expect.poll(() => me.texts()).toContain(text);
    await expect(app.messages.last()).toContainText(text);
  }
  const shown = (): Promise<string[]> =>
    app.page.evaluate('shown.map(({ title, body }) => title + "|" + body)');

  await write('one');
  for (const notifications of ['off', 'name', 'nameAndText']) {
    await me.call('configure', { notifications });
    await write(`with ${notifications}`);
  }
  await expect
    .poll(shown)
    .toEqual(['New message|', '\u2068Medic\u2069|New message', '\u2068Medic\u2069|with nameAndText']);
  expect(await me.call('conversations')).toMatchObject([{ unread: 4 }]);

  await app.page.evaluate('focused = true; dispatchEvent(new Event("focus"))');
  await expect.poll(() => me.call('conversations')).toMatchObject([{ unread: 0 }]);
  await write('seen at once');
  await app.page.evaluate('focused = false');
  await write('the last');
  await expect.poll(async () => (await shown()).slice(3)).toEqual(['\u2068Medic\u2069|the last']);

  await app.options((menu) => menu.getByLabel('Mute notifications').click());
  await expect(app.chats.getByRole('img', { name: 'Muted' })).toBeVisible();
  await write('in silence');
  await expect(app.chats.getByLabel('2 unread')).toBeVisible();
  await expect(app.page.getByRole('navigation').getByLabel('unread')).toBeHidden();
  await me.call('setMuted', { conversation: medic.fingerprint, muted: false });

  await me.call('lock', { keepReceiving: true });
  await expect.poll(() => app.page.evaluate('shown.filter(({ open }) => open).length')).toBe(0);
  await medic.call('send', { to: me.fingerprint, text: 'behind the screen lock' });
  await expect.poll(async () => (await shown()).slice(4)).toEqual(['New message|']);
});

test('resending can be stopped, and only a message that was given up raises an alarm', async ({
  standIn,
  open,
}) => {
  const asked: unknown[] = [];
  standIn.history = [message('Dariush', 1, 'expired'), message('Gate', 1, 'expired')];
  standIn.handlers.conversations = () => [contact('Dariush'), { ...contact('Gate'), kind: 'group' }];
  standIn.handlers.members = () => [];
  function becomes(changed: Message): (input: unknown) => null {
    return (input) => {
      asked.push(input);
      standIn.emit({ event: 'messageChanged', message: changed });
      return null;
    };
  }
  standIn.handlers.resend = becomes(message('Dariush', 1, 'onMesh'));
  standIn.handlers.stopResending = becomes({ ...message('Dariush', 1, 'expired'), untilConfirmed: false });
  const app = await open(standIn);
  const warnings = app.log.locator('[data-tone="warning"]');
  await app.openChat('Dariush');
  await expect(warnings).toHaveText('May not have arrived');
  await expectAccessible(app.page);
  await app.button('Send again').click();
  await expect(app.messages).toHaveText([/Sent$/]);
  standIn.emit({ event: 'settings', settings: { ...DEFAULT_SETTINGS, slots: false } });
  await expect(app.messages).toHaveText([/Sent, not resending$/]);
  standIn.emit({ event: 'settings', settings: DEFAULT_SETTINGS });
  await app.button('Stop resending').click();
  await expect(app.messages).toHaveText([/Sent, not resending$/]);
  await expect(warnings).toHaveCount(0);
  const which = { conversation: 'Dariush', message: 'm1' };
  expect(asked).toEqual([{ ...which, untilConfirmed: true }, which]);

  await app.openChat('Gate');
  await expect(app.messages).toHaveText([/Sent$/]);
  await expect(warnings).toHaveCount(0);
});
