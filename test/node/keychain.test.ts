import { expect, test } from 'vitest';
import { onVirtualTime, passUntil, startLocal } from '../support/local-nodes.ts';

onVirtualTime();

const WAITING = { phase: 'locked', keychain: true };
const willing = {
  encrypt: async (text) => Buffer.from(text),
  decrypt: async (bytes) => Buffer.from(bytes).toString(),
};

async function restart(decrypt) {
  const first = await startLocal({ name: 'A', keychain: willing });
  await first.stop();
  return [
    first,
    await startLocal({ profile: first.profile, listen: '127.0.0.1:0', keychain: { ...willing, decrypt } }),
  ];
}

test('a node relays while the keychain asks its user, and opens when it answers', async () => {
  let answer;
  const [first, node] = await restart(
    (bytes) => new Promise((resolve) => (answer = () => resolve(willing.decrypt(bytes)))),
  );
  await startLocal({ peers: [node.listen] });
  await passUntil(async () => (await node.call('status')).sync === 'inSync');
  expect(await node.call('profile')).toEqual(WAITING);
  answer();
  await passUntil(async () => (await node.call('profile')).fingerprint === first.fingerprint);
});

test('a keychain that never answers does not keep the node from stopping', async () => {
  const [, node] = await restart(() => new Promise(() => {}));
  await node.stop();
  expect(node.workers).toEqual([]);
});

test('a keychain that has refused is asked again', async () => {
  let refusals = 2;
  const [first, node] = await restart((bytes) =>
    refusals-- > 0 ? Promise.reject(new Error('No.')) : willing.decrypt(bytes),
  );
  expect(await node.request('unlock', { passphrase: '' })).toMatchObject({ code: 'keychainRefused' });
  expect(await node.call('profile')).toEqual(WAITING);
  expect(await node.call('unlock', { passphrase: '' })).toMatchObject({ fingerprint: first.fingerprint });
});
