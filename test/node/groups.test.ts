import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { groupDecrypt, groupKeyAt } from '../../src/core/crypto/group-key.ts';
import { decodeSecretState } from '../../src/core/crypto/secret-state.ts';
import { invitationFromText } from '../../src/core/formats/card-text.ts';
import { epochOf } from '../../src/core/formats/packet.ts';
import { Vault } from '../../src/main/vault/vault.ts';
import { onVirtualTime, pass, passUntil, startLocal, startRelay } from '../support/local-nodes.ts';
import { scratchFolder } from '../support/process.ts';
import { packetsIn, tap } from '../support/wire.ts';

onVirtualTime();

/** The first node's link is recorded, and it has everyone's card. */
async function crowd(...names) {
  const relay = await startRelay();
  const link = await tap(relay.listen);
  const nodes = [];
  for (const name of names)
    nodes.push(await startLocal({ name, peers: [nodes.length ? relay.listen : link.listen] }));
  for (const { card } of nodes.slice(1)) await nodes[0].call('addContact', { card });
  return [link, ...nodes];
}

const posts = (node) => node.texts().filter(Boolean);
const invitationsAt = (node) =>
  node.events.filter(({ event, invitation }) => event === 'message' && invitation);

async function accept(node, count = 1) {
  await passUntil(() => invitationsAt(node).length === count);
  return node.call('acceptInvitation', { group: invitationsAt(node).at(-1).invitation.group });
}

async function seize(node) {
  const folder = scratchFolder();
  cpSync(node.profile, folder, { recursive: true });
  const { secrets, stored } = await Vault.open(folder, {});
  return {
    secrets: Buffer.from(secrets),
    keys: decodeSecretState(secrets).groupKeys,
    records: JSON.stringify([...stored]),
  };
}

test('three members read a post from one packet, and an outsider cannot', async () => {
  const [link, a, b, c, d, outsider] = await crowd('A', 'B', 'C', 'D', 'outsider');
  const { id: group } = await a.call('createGroup', { name: 'Medics' });
  const { text: invitation } = await a.call('invitation', { group });
  expect(await b.call('inspect', { text: invitation })).toMatchObject({
    kind: 'invitation',
    name: 'Medics',
    known: false,
  });
  await b.call('joinGroup', { invitation });
  await a.call('invite', { group, to: [c.fingerprint, d.fingerprint] });
  await accept(c);
  await a.call('send', { to: group, text: 'water at the gate' });
  await passUntil(() => posts(b).length > 0 && posts(c).length > 0);
  expect(posts(d)).toEqual([]);
  await accept(d);
  await passUntil(() => posts(d).length > 0);
  expect(packetsIn(link.up()).map(({ length }) => length)).toEqual([2048, 2048, 512]);

  await b.call('send', { to: group, text: 'on my way' });
  await passUntil(() => [a, c, d].every((node) => posts(node).includes('on my way')));
  expect(c.events.findLast(({ event }) => event === 'message')).toMatchObject({
    conversation: group,
    from: b.fingerprint,
  });
  expect(await c.call('members', { group })).toContainEqual(
    expect.objectContaining({ name: 'B', relation: 'stranger' }),
  );
  expect([posts(d), outsider.texts(), (await outsider.call('status')).packetsHeld]).toEqual([
    ['water at the gate', 'on my way'],
    [],
    4,
  ]);
  expect(await a.states({ fingerprint: group })).toEqual(['onMesh', 'received']);
});

test('no profile opens an expired post: not the author, a member, or one who never answered the invitation', async () => {
  const [link, a, member, undecided] = await crowd('A', 'B', 'C');
  const { id: group } = await a.call('createGroup', { name: 'Medics' });
  const first = invitationFromText((await a.call('invitation', { group })).text).key;
  await a.call('invite', { group, to: [member.fingerprint, undecided.fingerprint] });
  await accept(member);
  await a.call('send', { to: group, text: 'soon gone' });
  await passUntil(() => posts(member).length > 0 && invitationsAt(undecided).length > 0);
  const post = packetsIn(link.up()).at(-1);
  const opens = (key) => groupDecrypt(groupKeyAt(key, epochOf(post)), post) !== null;
  const erased = Array.from({ length: epochOf(post) - first.epoch + 1 }, (_, i) =>
    Buffer.from(groupKeyAt(first, first.epoch + i).key),
  );
  expect((await seize(member)).keys.map(opens)).toEqual([true]);

  for (const node of [a, member, undecided]) {
    await passUntil(async () => (await node.call('status')).oldestEpoch > epochOf(post), 70_000);
    const { secrets, keys, records } = await seize(node);
    expect(keys.map(opens)).toEqual([false]);
    const held = Buffer.concat([
      secrets,
      Buffer.from(records),
      ...node.buffers.map((buffer) => Buffer.from(buffer)),
    ]);
    expect(
      erased
        .flatMap((key) => [key, key.toString('hex'), key.toString('base64')])
        .filter((form) => held.includes(form)),
    ).toEqual([]);
    expect(records).not.toContain('FOSAM:');
  }
});

test('leaving, declining and deleting an invitation each erase the key', async () => {
  const [, a, leaver, decliner, deleter] = await crowd('A', 'B', 'C', 'D');
  const { id: group } = await a.call('createGroup', { name: 'Medics' });
  await a.call('invite', { group, to: [leaver, decliner, deleter].map(({ fingerprint }) => fingerprint) });
  await accept(leaver);
  await passUntil(() => [decliner, deleter].every((node) => invitationsAt(node).length > 0));
  await leaver.call('leaveGroup', { group });
  await decliner.call('leaveGroup', { group });
  await deleter.call('deleteMessage', {
    conversation: a.fingerprint,
    message: invitationsAt(deleter)[0].messageId,
  });
  for (const node of [leaver, decliner, deleter]) {
    await passUntil(async () => (await seize(node).catch(() => null))?.keys.length === 0, 0);
    expect(await node.request('acceptInvitation', { group })).toMatchObject({ code: 'unknownGroup' });
  }
  expect(await decliner.call('messages', { conversation: a.fingerprint })).toMatchObject([
    { invitation: { status: 'closed' } },
  ]);
});

test('starting afresh leaves a member behind, and the new group survives a restart', async () => {
  const [link, first, kept, dropped] = await crowd('A', 'B', 'C');
  const { id: group } = await first.call('createGroup', { name: 'News', announcements: true });
  await first.call('invite', { group, to: [kept.fingerprint, dropped.fingerprint] });
  await accept(kept);
  expect(await accept(dropped)).toMatchObject({ kind: 'announcements', canWrite: false });

  const { conversation, invited } = await first.call('restartGroup', {
    group,
    without: [dropped.fingerprint],
  });
  expect(invited).toEqual([kept.fingerprint]);
  await accept(kept, 2);
  await first.stop();
  const a = await startLocal({ profile: first.profile, peers: [link.listen] });
  await a.call('send', { to: conversation.id, text: 'just us' });
  await passUntil(() => posts(kept).length > 0);
  await pass(6000);
  expect([posts(kept), posts(dropped), invitationsAt(dropped).length]).toEqual([['just us'], [], 1]);
});
