import { existsSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { epochAt, oldestEpochAt } from '../../src/core/clock/epoch.ts';
import { encodeBody } from '../../src/core/formats/body.ts';
import {
  cardFromText,
  cardToText,
  invitationFromText,
  invitationToText,
} from '../../src/core/formats/card-text.ts';
import { toHex } from '../../src/core/util/bytes.ts';
import { Vault } from '../../src/main/vault/vault.ts';
import { onVirtualTime, pass, passUntil, startLocal } from '../support/local-nodes.ts';
import { person } from '../support/people.ts';
import { seededRandom } from '../support/seeded.ts';
import { rawNeighbour } from '../support/wire.ts';

onVirtualTime();

const random = seededRandom('invitations');
const posts = (node) => node.texts().filter(Boolean);
const invitationsAt = (node) =>
  node.events.filter(({ event, invitation }) => event === 'message' && invitation);

/** A has a group. Mallory writes to B with a client of her own. */
async function scene(options) {
  const b = await startLocal({ name: 'B', listen: '127.0.0.1:0', ...options });
  const a = await startLocal({ name: 'A', peers: [b.listen] });
  await a.call('addContact', { card: b.card });
  await b.call('addContact', { card: a.card });
  const { id: group } = await a.call('createGroup', { name: 'Medics' });
  const { text } = await a.call('invitation', { group });
  const { descriptor } = invitationFromText(text);
  const mallory = await person('Mallory');
  async function offer(byline, { age = 0, count = 1 } = {}) {
    const neighbour = await rawNeighbour(b.listen);
    const expected = invitationsAt(b).length + count;
    for (let i = 0; i < count; i++) {
      const epoch = epochAt(Date.now());
      const invitation = { descriptor, key: { epoch: epoch - age, key: random(32) } };
      const fields = { id: `${toHex(random(6))}0000`, stamp: 1, knownSerial: 1, acknowledged: [] };
      const body = encodeBody({ kind: 'invitation', invitation, ...fields });
      neighbour.say({
        type: 'packet',
        packet: mallory.engine.seal({ to: cardFromText(b.card), epoch, byline, body }),
      });
    }
    await passUntil(() => invitationsAt(b).length === expected);
    neighbour.socket.destroy();
  }
  async function reaches(post) {
    await a.call('send', { to: group, text: post });
    await passUntil(() => posts(b).includes(post));
  }
  return { a, b, group, text, descriptor, mallory, offer, reaches };
}

test('someone who accepts late sees the posts made since the invitation, also after a restart', async () => {
  const { a, b: first, group } = await scene();
  await a.call('invite', { group, to: [first.fingerprint] });
  const texts = ['one', 'two', 'three', 'four'];
  for (const text of texts) await a.call('send', { to: group, text });
  await pass(75_000);
  expect([posts(first), await first.call('search', { query: 'one' })]).toEqual([[], []]);
  await first.stop();

  const b = await startLocal({ profile: first.profile });
  expect(await b.call('acceptInvitation', { group })).toMatchObject({ unread: 4 });
  expect([posts(b), (await b.call('members', { group })).length]).toEqual([texts, 2]);
});

test.each(['a letter', 'text'])(
  'false keys before and after do not spoil the true invitation, by %s',
  async (how) => {
    const { a, b, group, text, offer, reaches } = await scene();
    await offer('anonymous');
    await offer('card');
    if (how === 'text') await b.call('joinGroup', { invitation: text });
    else {
      await a.call('invite', { group, to: [b.fingerprint] });
      await passUntil(() => invitationsAt(b).length === 3);
      await b.call('acceptInvitation', { group });
    }
    await offer('anonymous');
    await b.call('acceptInvitation', { group, message: invitationsAt(b).at(-1).messageId });
    await reaches('hello');
    expect((await b.call('members', { group })).map(({ name }) => name)).toEqual(['B', 'A']);
  },
);

test("someone who joined by a false key mends that with a contact's invitation, and only by choosing to", async () => {
  const { a, b, group, mallory, offer, reaches } = await scene();
  await b.call('addContact', { card: cardToText(mallory.card) });
  await offer('card');
  await b.call('acceptInvitation', { group });
  await a.call('invite', { group, to: [b.fingerprint] });
  await passUntil(() => invitationsAt(b).length === 2);
  const status = async () => (await b.call('messages', { conversation: a.fingerprint }))[0].invitation.status;
  await b.call('acceptInvitation', { group });
  expect(await status()).toBe('open');

  await b.call('acceptInvitation', { group, message: invitationsAt(b)[1].messageId });
  await reaches('hello');
  expect([await status(), (await b.call('members', { group })).map(({ name }) => name)]).toEqual([
    'joined',
    ['B', 'A'],
  ]);
});

test("a group's creator cannot be talked out of its key", async () => {
  const { a, group, text, descriptor } = await scene();
  const forged = invitationToText({ descriptor, key: { epoch: epochAt(Date.now()), key: random(32) } });
  expect(await a.request('joinGroup', { invitation: forged })).toMatchObject({ code: 'invitationKey' });
  await a.call('joinGroup', { invitation: text });
  expect((await a.call('invitation', { group })).text).toBe(text);
});

test.each(['erasure', 'lock', 'wipe'])(
  "%s waits for no more than a slice of a contact's year-old invitations",
  async (what) => {
    const { b, mallory, offer } = await scene({ passphrase: 'correct horse' });
    await b.call('addContact', { card: cardToText(mallory.card) });
    await pass(35_000);
    const [worker] = b.workers;
    const post = worker.postMessage;
    let hashes = 0;
    worker.postMessage = (job, transfer) => {
      if (job.method === 'updateGroups')
        for (const { epoch } of job.argument.keys) hashes += job.argument.oldest - epoch;
      post(job, transfer);
    };
    await offer('card', { age: 1_000_000, count: 8 });

    if (what === 'erasure') {
      vi.setSystemTime(Date.now() + 50_000);
      b.running.wake();
      await passUntil(async () => (await b.call('status')).oldestEpoch >= oldestEpochAt(Date.now()), 0);
    } else if (what === 'lock') await b.call('lock');
    else {
      const wiped = b.call('wipe', { confirm: true });
      // The root is gone before anything has been waited for.
      const copy = Vault.open(b.profile, { passphrase: 'correct horse' });
      await expect(copy).rejects.toThrow();
      await wiped;
      expect(existsSync(b.profile)).toBe(false);
    }
    // One invitation alone takes a million.
    expect([hashes > 0, hashes < 1_000_000]).toEqual([true, true]);
  },
);
