import { expect, test } from 'vitest';
import { epochAt } from '../../src/core/clock/epoch.ts';
import { split } from '../../src/core/formats/fragments.ts';
import { cardOf, Messengers } from '../support/messengers.ts';
import { id, START } from '../support/network.ts';

const [friend, stranger, forger] = ['friend', 'stranger', 'forger'].map((name) => cardOf(name));

function besideNeighbour(settings) {
  const network = new Messengers();
  const node = network.person('A', { slots: false, ...settings });
  node.chat.addContact(friend);
  const neighbour = network.puppet(node);
  const pass = (ms) => network.run(ms, () => neighbour.tell());
  const bring = (card, byline, body, signer) => {
    const request = { to: node.card, byline, body, epoch: epochAt(START + network.time) + 18 };
    neighbour.say({ type: 'packet', packet: network.seal(card, request, signer) });
    network.run(20);
  };
  const piecesOf = (text, card, number = 0) =>
    split(number.toString(16).padStart(16, '0'), network.body({ text }), card, 260).map(({ body }) => body);
  pass(15_000);
  return { network, node, neighbour, pass, bring, piecesOf };
}

test.each([
  ['a contact', friend, null],
  ['a stranger', stranger, stranger],
])('every fragment that names %s is authenticated, not just one', (_, author, enclosed) => {
  const text = 'x'.repeat(700);
  const shown = (forged) => {
    const { node, pass, bring, piecesOf } = besideNeighbour();
    for (const [i, piece] of piecesOf(text, enclosed).entries())
      bring(author, 'fingerprint', piece, i === forged ? forger : author);
    pass(1000);
    return [node.texts().length, node.messenger.trials.drops.refusedLetter];
  };
  expect([-1, 0, 1, 2].map(shown)).toEqual([[1, 0], ...Array(3).fill([0, 1])]);
});

test("a forged fragment does not spoil a contact's own, and unfinished ones do not crowd it out", () => {
  const { node, pass, bring, piecesOf } = besideNeighbour();
  const [first, last] = piecesOf('x'.repeat(400), null);
  bring(friend, 'fingerprint', first);
  bring(friend, 'fingerprint', first.with(100, 0), forger);
  for (let i = 1; i <= 520; i++) {
    const [junk] = piecesOf('y'.repeat(400), null, i);
    bring(stranger, 'anonymous', junk);
    bring(stranger, 'fingerprint', junk);
    bring(friend, 'fingerprint', junk, forger);
    if (i % 50 === 0) pass(1000);
  }
  bring(friend, 'fingerprint', last);
  pass(2000);
  expect(node.texts()).toEqual(['x'.repeat(400)]);
});

test("a stranger's invitation may be 34 hours old, and only a contact's older", () => {
  const { network, node, pass, bring } = besideNeighbour();
  const invite = (card, byline, age) => {
    const descriptor = {
      announcements: false,
      creator: card.fingerprint,
      nonce: '00'.repeat(16),
      name: `${byline} ${age}`,
    };
    const key = { epoch: epochAt(START + network.time) - age, key: new Uint8Array(32) };
    bring(card, byline, network.body({ kind: 'invitation', invitation: { descriptor, key } }));
    pass(1000);
  };
  for (const age of [4096, 4097, 1e6]) {
    invite(stranger, 'anonymous', age);
    invite(stranger, 'card', age);
    invite(friend, 'fingerprint', age);
  }
  expect(
    node.events.flatMap(({ event, invitation }) => (event === 'message' ? invitation.name : [])),
  ).toEqual(['anonymous 4096', 'card 4096', 'fingerprint 4096', 'fingerprint 4097', 'fingerprint 1000000']);
  expect(node.jobs.filter(({ kind }) => kind === 'keepGroupKey')).toHaveLength(5);
});

test.each([
  ['its last link has dropped', {}, (node, { link }) => node.handle({ type: 'linkDown', link })],
  ['its message was deleted', {}, (node) => node.chat.remove(friend.fingerprint, () => true)],
  ['a lock', {}, (node) => node.handle({ type: 'lock' })],
  ['a lock under cover', { coverMode: true, coverLifetime: 600 }, (node) => node.handle({ type: 'lock' })],
])('a packet that was announced is still served after %s, as a relay would', (_, settings, event) => {
  const { network, node, neighbour, pass } = besideNeighbour(settings);
  node.send({ id: friend.fingerprint }, 'hello');
  pass(11_000);
  const packets = node.published.map(({ packet }) => packet);
  expect([packets.some(network.contentOf), neighbour.ids('announce')]).toEqual([true, packets.map(id)]);
  event(node, neighbour);
  const next = network.puppet(node);
  network.run(1000);
  next.say({ type: 'request', settled: 0, ids: packets.map(id) });
  expect([next.of('packet').length, next.ids('gone')]).toEqual([packets.length, []]);
});

test('a packet that is first taken as it is about to expire is sealed afresh', () => {
  const { node, neighbour, pass } = besideNeighbour();
  const to = { id: friend.fingerprint };
  node.send(to, 'hello', { untilConfirmed: false });
  const take = () => neighbour.say({ type: 'request', settled: 1, ids: [id(node.published.at(-1).packet)] });
  pass(500_000);
  take();
  pass(100_000);
  expect([node.states(to), node.published.length]).toEqual([['waiting'], 2]);
  take();
  expect(node.states(to)).toEqual(['onMesh']);
});
