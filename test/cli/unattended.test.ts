/** A node that a script left running. */
import { afterAll, expect, test } from 'vitest';
import { cleanUp, startNode, until } from '../support/process.ts';

afterAll(cleanUp);

test('what arrives after the reader has gone stays unread, until a later reader has fetched it', async () => {
  const writer = await startNode(['run', '--listen', '127.0.0.1:0']);
  const first = await startNode(['run', '--peer', writer.listen]);
  await writer.call('addContact', { card: first.card });
  const send = (text) => writer.call('send', { to: first.fingerprint, text });
  const unread = async (node) => (await node.call('conversations'))[0]?.unread;

  await send('printed');
  await until(async () => first.texts().length === 1 && (await unread(first)) === 0);
  first.child.stdout.destroy();
  await send('missed');
  await until(() => first.stderr().includes('kept unread'));
  expect(await first.stop()).toBe(0);

  const second = await startNode(['run', '--profile', first.profile, '--peer', writer.listen]);
  expect(await unread(second)).toBe(1);
  await send('later');
  await until(() => second.texts().includes('later'));
  expect(await unread(second)).toBe(2);

  await second.call('markRead', { conversation: writer.fingerprint });
  await send('as usual');
  await until(async () => second.texts().includes('as usual') && (await unread(second)) === 0);
});
