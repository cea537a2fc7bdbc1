import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { onEachBackend } from '../support/backends.ts';
import * as reference from '../support/reference.ts';
import { computeVectors, EPOCH, vectorRandom } from './vectors.ts';

const document = readFileSync(new URL('../../docs/protocol.md', import.meta.url), 'utf8');
const published = Object.fromEntries(
  [...document.matchAll(/^(\w+):((?:\r?\n {2}[0-9a-f]+)+)/gm)].map(([, name, hex]) => [
    name,
    hex.replace(/\s/g, ''),
  ]),
);
const bytes = (name) => Buffer.from(published[name], 'hex');

onEachBackend(() => {
  test('the product computes the published vectors', async () => {
    expect(await computeVectors()).toEqual(published);
  });
});

test('a second implementation makes the same keys and capsule, and opens the packet', () => {
  const bob = reference.readCard(bytes('bob_card'));
  expect([bob.valid, bob.name, bob.fingerprint]).toEqual([true, 'Bob', bytes('bob_fingerprint')]);
  expect(reference.sha256(reference.generatorPairing())).toEqual(bytes('pairing_sha256'));

  const random = vectorRandom('Bob');
  expect(Buffer.from([random(32), random(32)][1])).toEqual(bytes('bob_exchange_secret'));
  const master = reference.setup(random);
  expect(master.publicKey).toEqual(bob.hibeKey);
  expect(reference.encode(reference.nodeKey(master, reference.digits(EPOCH), random).k)).toEqual(
    bytes('bob_leaf_key'),
  );
  expect(reference.encapsulate(bob.hibeKey, EPOCH, vectorRandom('packet')).capsule).toEqual(
    bytes('packet').subarray(5, 197),
  );

  const alice = { exchangeKey: bytes('alice_exchange_key'), fingerprint: bytes('alice_fingerprint') };
  const opened = reference.open(
    bytes('packet'),
    bytes('bob_leaf_key'),
    bytes('bob_exchange_secret'),
    bob,
    alice,
  );
  expect([opened.authentic, opened.body]).toEqual([true, bytes('body')]);
  const packetId = Buffer.concat([
    bytes('packet').subarray(1, 5),
    reference.sha256(bytes('packet')).subarray(0, 12),
  ]);
  expect(bytes('announce_frame').subarray(4)).toEqual(packetId);
});

test('the second implementation opens the post with the invitation', () => {
  expect(reference.openPost(bytes('post_packet'), bytes('invitation'))).toEqual({
    authentic: true,
    body: bytes('post_body'),
  });
});
