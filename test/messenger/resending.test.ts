import { expect, test } from 'vitest';
import { decodeBody } from '../../src/core/formats/body.ts';
import { isFragment } from '../../src/core/formats/fragments.ts';
import { groupIdOf } from '../../src/core/formats/invitation.ts';
import { HOUR, Messengers, MINUTE } from '../support/messengers.ts';

/** A is linked to a relay, and B is out of reach. */
function apart(options, seed) {
  const network = new Messengers(seed);
  const [relay, a, b] = [network.relay(), network.person('A'), network.person('B')];
  network.introduce(a, b, options);
  const cut = network.connect(a, relay);
  network.run(15_000);
  return { network, relay, a, b, cut };
}

/** What a node's packets held, in order. */
const held = (network, node) =>
  node.published.map(({ packet }) => {
    const { body } = network.contentOf(packet) ?? {};
    if (!body || isFragment(body)) return body ? 'fragment' : 'dummy';
    return decodeBody(body).text ?? 'receipt';
  });
const real = (network, node) => held(network, node).filter((each) => each !== 'dummy');

test.each([
  ['a short message', 'hello', true, 1],
  ['a first message, with a card', 'hello', false, 4],
  ['10,240 bytes', 'x'.repeat(10_240), true, 41],
])('%s arrives and is confirmed when both start again twenty minutes later', (_, text, written, packets) => {
  for (const seed of [1, 2, 3]) {
    const { network, a, b, cut } = apart({ written }, seed);
    a.send(b, text);
    network.run(2000);
    cut();
    network.run(20 * MINUTE);
    for (const node of [a, b]) node.restart();
    network.connect(a, b);
    network.until(() => b.texts().length > 0, 30_000 + packets * 90_000);
    expect(a.states(b)).toEqual(['onMesh']);
    network.until(() => a.states(b)[0] === 'delivered', 2 * MINUTE);
    network.run(25 * MINUTE);
    expect([b.texts(), real(network, a).length, real(network, b)]).toEqual([
      [text],
      1 + packets,
      ['receipt'],
    ]);
  }
});

test('a message is resent as each packet expires, is kept meanwhile, and expires after 24 hours', () => {
  const { network, a, b } = apart();
  a.chat.setRetention(b.id, 300);
  a.send(b, 'hello');
  network.run(24 * HOUR - MINUTE);
  expect(a.states(b)).toEqual(['onMesh']);
  const times = a.published.filter(({ packet }) => network.contentOf(packet)).map(({ at }) => at);
  const gaps = times.slice(1).map((at, i) => at - times[i]);
  expect([Math.min(...gaps) >= 570_000, Math.max(...gaps) <= 695_000]).toEqual([true, true]);
  network.run(2 * MINUTE);
  expect(a.states(b)).toEqual(['expired']);
  network.run(15 * MINUTE);
  expect([a.states(b), real(network, a).length]).toEqual([[], times.length]);
});

test.each([
  ['without the field', { untilConfirmed: false }, () => {}],
  ['anonymously', { anonymous: true }, () => {}],
  ['with slots off', {}, (a) => a.configure({ slots: false })],
  [
    'and stopped',
    {},
    (a, { conversation, id }) => a.chat.stopResending({ conversation, message: id }, a.meshNow()),
  ],
])('a message sent %s leaves once, and expires with its packet', (_, more, then) => {
  const { network, a, b } = apart();
  const entry = a.send(b, 'once', more);
  network.run(2000);
  then(a, entry);
  network.run(9 * MINUTE);
  expect(a.states(b)).toEqual(['onMesh']);
  network.run(20 * MINUTE);
  expect([a.states(b), real(network, a)]).toEqual([['expired'], ['once']]);
});

test('a copy that arrives again is acknowledged again, and shows once', () => {
  const { network, relay, a, b, cut } = apart();
  a.send(b, 'hello');
  network.run(2000);
  cut();
  network.connect(b, relay);
  network.run(15 * MINUTE);
  expect([real(network, b), a.states(b)]).toEqual([['receipt'], ['onMesh']]);
  network.connect(a, relay);
  network.until(() => a.states(b)[0] === 'delivered', 4 * MINUTE);
  expect([real(network, b), b.texts()]).toEqual([['receipt', 'receipt'], ['hello']]);
});

test('a receipt that is owed survives a restart', () => {
  const { network, a, b } = apart();
  const cut = network.connect(a, b);
  b.configure({ slots: false });
  a.send(b, 'hello', { lifetime: 60, untilConfirmed: false });
  network.run(5 * MINUTE);
  cut();
  b.configure({ slots: true });
  b.restart();
  network.connect(a, b);
  network.until(() => a.states(b)[0] === 'delivered', 2 * MINUTE);
  expect(real(network, b)).toEqual(['receipt']);
});

test.each([
  ['a stranger', { kind: 'request' }],
  ['a contact with receipts off', { receipts: false, fastReceipts: true }],
])('%s gets no receipt, also not inside a resend', (_, changes) => {
  const { network, a, b } = apart();
  network.connect(a, b);
  a.configure({ slots: false });
  b.send(a, 'mine');
  network.run(MINUTE);
  b.chat.views.contacts.update(a.id, changes);
  a.send(b, 'hello');
  network.run(30 * MINUTE);
  expect([b.texts(), a.states(b).at(-1), real(network, b).includes('receipt')]).toEqual([
    ['hello'],
    'expired',
    false,
  ]);
});

test('a resend to a contact with receipts off acknowledges nothing', () => {
  const { network, a, b } = apart();
  const cut = network.connect(a, b);
  a.chat.views.contacts.update(b.id, { receipts: false });
  b.send(a, 'theirs');
  network.run(MINUTE);
  cut();
  a.send(b, 'mine');
  network.run(15 * MINUTE);
  const bodies = a.published.flatMap(({ packet }) => network.contentOf(packet)?.body ?? []).map(decodeBody);
  expect(bodies.map(({ acknowledged }) => acknowledged.length)).toEqual([1, 0]);
});

test('receipts and resends take turns, so do conversations, and posts get what is left', () => {
  const { network, a, b } = apart();
  const [c, d] = ['C', 'D'].map((name) => network.person(name));
  for (const other of [c, d]) network.introduce(a, other);
  const descriptor = { announcements: false, creator: a.id, nonce: '00'.repeat(16), name: 'G' };
  a.chat.join(descriptor);
  a.send({ id: groupIdOf(descriptor) }, 'post', { lifetime: 60 });
  for (const text of ['b1', 'b2', 'b3']) a.send(b, text, { lifetime: 60 });
  a.send(c, 'c1', { lifetime: 60 });
  network.run(2000);
  a.configure({ slots: false });
  a.configure({ slots: true, lifetime: 3600 });
  a.restart();
  for (const { id } of [c, d]) a.chat.receipts.owe(id, 60);
  network.connect(a, network.relay());
  network.run(20 * MINUTE);
  expect(held(network, a).slice(5, 13)).toEqual([
    'receipt',
    'b1',
    'receipt',
    'c1',
    'b2',
    'b3',
    'post',
    'dummy',
  ]);
});

test('a post is resent for an hour, so that someone who joins late reads it', () => {
  const { network, relay, a, b } = apart();
  const descriptor = { announcements: false, creator: a.id, nonce: '00'.repeat(16), name: 'G' };
  const group = { id: groupIdOf(descriptor) };
  a.chat.join(descriptor);
  a.send(group, 'water at the gate');
  network.connect(b, relay);
  network.run(50 * MINUTE);
  b.chat.join(descriptor);
  b.handle({ type: 'joined' });
  network.until(() => b.texts().length > 0, 2 * MINUTE);
  network.run(40 * MINUTE);
  expect([b.texts(), a.states(group), real(network, a).length, real(network, b)]).toEqual([
    ['water at the gate'],
    ['expired'],
    6,
    [],
  ]);
});

test('a fragment that was missed is made up for in the next round, also after the sender restarts', () => {
  const { network, a, b } = apart();
  a.configure({ lifetime: 60 });
  a.send(b, 'x'.repeat(1500), { lifetime: 60 });
  const fragments = () => real(network, a).length - 1;
  network.until(() => fragments() === 2, 10 * MINUTE);
  a.configure({ slots: true, coverMode: false });
  network.run(25_000);
  a.restart();
  network.connect(a, b);
  network.until(() => b.texts().length > 0, 30 * MINUTE);
  // Seven pieces: the last five, and then the first two.
  expect(fragments()).toBe(7 + 2);
});
