import { contact } from './support/chat-stand-in.ts';
import { expect, test } from './support/fixtures.ts';
import { message } from './support/stand-in.ts';

const HISTORY = Array.from({ length: 120 }, (_, order) => message('Dariush', order));

test('older messages page in without moving the one being read', async ({ standIn, open }) => {
  standIn.history = HISTORY;
  const app = await open(standIn);
  await app.openChat('Dariush');
  await expect(app.messages).toHaveCount(50);
  await expect(app.messages.last()).toBeInViewport();

  // A change far above what is loaded must not leave a gap.
  standIn.emit({ event: 'messageChanged', message: message('Dariush', 3) });
  for (const [topmost, count] of [
    ['text 70', 100],
    ['text 20', 120],
  ] as const) {
    await app.log.evaluate((log) => log.scrollTo(0, 0));
    await expect(app.messages).toHaveCount(count);
    await expect(app.log.getByText(topmost)).toBeInViewport();
  }
  await app.expectTexts(HISTORY.map(({ text }) => text));
});

test('new messages are followed, and count as read, only at the bottom', async ({ standIn, open }) => {
  standIn.history = HISTORY;
  standIn.handlers.markRead = () => {
    standIn.emit({ event: 'conversationChanged', conversation: contact('Dariush') });
    return null;
  };
  const app = await open(standIn);
  await app.openChat('Dariush');
  await expect(app.messages).toHaveCount(50);

  standIn.emit({
    event: 'messageChanged',
    message: { ...message('Dariush', 120), text: `${'long\n'.repeat(40)}end` },
  });
  standIn.emit({ event: 'messageChanged', message: message('Dariush', 121) });
  await expect(app.log.getByText('text 121')).toBeInViewport();

  const reading = app.log.getByText('text 100');
  await reading.scrollIntoViewIfNeeded();
  const newest = app.button('Go to the newest');
  await expect(newest).toBeVisible();
  standIn.emit({ event: 'messageChanged', message: message('Dariush', 122) });
  standIn.emit({ event: 'conversationChanged', conversation: { ...contact('Dariush'), unread: 1 } });
  await expect(newest).toHaveAccessibleName(/1 unread/);
  await expect(reading).toBeInViewport();

  await newest.click();
  await expect(app.log.getByText('text 122')).toBeInViewport();
  await expect(app.page.getByLabel('1 unread')).toHaveCount(0);
});

test('each state has its own words, and a late message takes its place in the order', async ({
  standIn,
  open,
}) => {
  standIn.history = [
    message('Dariush', 1, 'waiting'),
    message('Dariush', 3, 'onMesh'),
    message('Dariush', 4, 'onMesh'),
  ];
  const app = await open(standIn);
  await app.openChat('Dariush');
  await expect(app.messages).toHaveText([/Waiting for a neighbour$/, /Sent$/, /Sent$/]);

  for (const changed of [
    message('Roya', 5),
    message('Dariush', 2),
    message('Dariush', 3, 'expired'),
    message('Dariush', 4, 'delivered'),
  ]) {
    standIn.emit({ event: 'messageChanged', message: changed });
  }
  await expect(app.messages).toHaveText([
    /Waiting/,
    /^text 2/,
    /May not have arrivedSend again$/,
    /Delivered$/,
  ]);
});

test('a message that disappears from the node leaves the open conversation too', async ({
  standIn,
  open,
}) => {
  standIn.history = [message('Dariush', 1), message('Dariush', 2)];
  const app = await open(standIn);
  await app.openChat('Dariush');
  await app.expectTexts(['text 1', 'text 2']);
  await expect(app.log).toContainText('disappear from this computer an hour after');

  standIn.emit({ event: 'messagesRemoved', conversation: 'Roya', ids: ['m2'] });
  standIn.emit({ event: 'messagesRemoved', conversation: 'Dariush', ids: ['m1'] });
  await app.expectTexts(['text 2']);
});

test('the keyboard keeps its place in the list, whenever the message under it goes', async ({
  standIn,
  open,
}) => {
  standIn.history = [1, 2, 3, 4, 5].map((order) => message('Dariush', order));
  const app = await open(standIn);
  await app.openChat('Dariush');
  await expect(app.messages).toHaveCount(5);
  async function remove(id: string): Promise<void> {
    const left = (await app.messages.count()) - 1;
    standIn.emit({ event: 'messagesRemoved', conversation: 'Dariush', ids: [id] });
    await expect(app.messages).toHaveCount(left);
  }
  async function answerDeletionOfLast(answer: string): Promise<void> {
    await app.messages.last().getByRole('button', { name: 'Delete' }).press('Enter');
    await app.dialog.getByRole('button', { name: answer }).press('Enter');
    await expect(app.dialog).toHaveCount(0);
  }

  await test.step('by disappearing', async () => {
    await app.messages.last().focus();
    await remove('m5');
    await expect(app.log).toBeFocused();
  });

  await test.step('before the dialog that deleted it has closed', async () => {
    standIn.handlers.deleteMessage = ({ message: id }) => remove(id).then(() => null);
    await answerDeletionOfLast('Delete');
    await expect(app.log).toBeFocused();
  });

  await test.step('or after', async () => {
    standIn.handlers.deleteMessage = () => null;
    await answerDeletionOfLast('Delete');
    await remove('m3');
    await expect(app.log).toBeFocused();
  });

  await test.step('and another message takes nothing with it', async () => {
    await answerDeletionOfLast('Cancel');
    await remove('m1');
    await expect(app.messages.getByRole('button', { name: 'Delete' })).toBeFocused();
    await app.page.getByRole('searchbox').focus();
    await remove('m2');
    await expect(app.page.getByRole('searchbox')).toBeFocused();
  });
});

test('each line of a message has its own direction', async ({ standIn, open }) => {
  const text = 'Water at the gate.\nآب کنار دروازه است.';
  standIn.history = [{ ...message('Dariush', 1), text }];
  const app = await open(standIn);
  await app.openChat('Dariush');
  const stopsAreOnTheRight = await app.messages.getByRole('paragraph').evaluate(
    ({ firstChild }, stops) => {
      const leftOf = (at: number): number => {
        const range = new Range();
        range.setStart(firstChild, at);
        range.setEnd(firstChild, at + 1);
        return range.getBoundingClientRect().left;
      };
      return stops.map((at) => leftOf(at) > leftOf(at - 1));
    },
    [text.indexOf('.'), text.length - 1],
  );
  expect(stopsAreOnTheRight).toEqual([true, false]);
});
