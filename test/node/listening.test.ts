import { expect, test } from 'vitest';
import { onVirtualTime, pass, passUntil, startLocal, startRelay } from '../support/local-nodes.ts';

onVirtualTime();

/** A relay that remembers the port which `rival` now has. */
async function behindRival() {
  const earlier = await startLocal({ role: 'relay' });
  const { listen } = await earlier.call('listen', { address: '127.0.0.1:0' });
  await earlier.call('listen', { address: listen });
  await earlier.stop();
  const rival = await startRelay({ listen });
  return { rival, node: await startLocal({ role: 'relay', profile: earlier.profile }) };
}

test('a remembered port that is busy at start is warned of, and taken once it is free', async () => {
  const { rival, node } = await behindRival();
  expect(await node.call('tcp')).toMatchObject({
    listen: null,
    listenError: expect.stringContaining('in use'),
  });
  await passUntil(() =>
    node.events.some(({ event, code }) => event === 'warning' && code === 'cannotListen'),
  );
  await rival.stop();
  await passUntil(() => node.events.some(({ event, tcp }) => event === 'tcp' && tcp.listen === rival.listen));
  expect(await node.call('tcp')).toMatchObject({ listenError: null });
});

test.each([
  ['listen', { address: null }],
  ['wipe', { confirm: true }],
])('%s ends the attempts', async (command, input) => {
  const { rival, node } = await behindRival();
  await node.call(command, input);
  await rival.stop();
  await pass(3_000);
  expect(await node.call('tcp')).toMatchObject({ listen: null, listenError: null });
});
