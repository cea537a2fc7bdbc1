/** Messages that are sent once, by nodes that have no slots. */
import { expect, test } from 'vitest';
import { epochOfId } from '../../src/core/mesh/packet-id.ts';
import { Messengers, MINUTE } from '../support/messengers.ts';

const once = (lifetime = 60) => ({ lifetime, untilConfirmed: false });

function pair() {
  const network = new Messengers();
  const [a, b] = ['A', 'B'].map((name) => network.person(name, { slots: false }));
  a.chat.addContact(b.card);
  return [network, a, b];
}

test('three minutes late, a 10-minute message arrives and a 1-minute one has expired', () => {
  const [network, a, b] = pair();
  const relay = network.relay();
  network.connect(a, relay);
  a.send(b, 'one minute', once(60));
  a.send(b, 'ten minutes', once(600));
  network.until(() => String(a.states(b)) === 'onMesh,onMesh', 20_000);
  network.run(3 * MINUTE);
  network.connect(b, relay);
  network.until(() => b.texts().length > 0, 20_000);
  expect([b.texts(), a.states(b)]).toEqual([['ten minutes'], ['expired', 'onMesh']]);

  b.send(a, 'got one', once());
  network.until(() => String(a.states(b)) === 'expired,delivered,received', 20_000);
});

test('a packet that nobody took is sealed afresh', () => {
  const [network, a, b] = pair();
  const idle = network.puppet(a);
  a.send(b, 'again', once());
  network.run(75_000, () => idle.tell());
  const [first, second, third] = idle.ids('announce').map(epochOfId);
  expect([second - first >= 2, third, a.states(b)]).toEqual([true, undefined, ['waiting']]);
  network.connect(a, b);
  network.until(() => b.texts().length > 0, 20_000);
  expect(b.texts()).toEqual(['again']);
});

test('a message that a stranger receives is never delivered, and sending it again shows once', () => {
  const [network, a, b] = pair();
  const relay = network.relay();
  for (const node of [a, b]) network.connect(node, relay);
  const { id } = a.send(b, 'once', once());
  network.until(() => b.texts().length > 0, 20_000);
  const again = () =>
    a.chat.sending.enqueue(a.chat.resend({ conversation: b.id, message: id, untilConfirmed: false }));
  expect(again).toThrow(expect.objectContaining({ code: 'notExpired' }));
  network.until(() => a.states(b)[0] === 'expired', 70_000);
  again();
  network.run(70_000);
  const states = a.events.flatMap(({ event, message }) => (event === 'messageChanged' ? message.state : []));
  expect([states, a.published.length, b.texts(), b.published]).toEqual([
    ['waiting', 'onMesh', 'expired', 'waiting', 'onMesh', 'expired'],
    2,
    ['once'],
    [],
  ]);
});
