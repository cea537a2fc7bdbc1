import { expect, test } from 'vitest';
import { epochAt } from '../../src/core/clock/epoch.ts';
import { Messengers, MINUTE } from '../support/messengers.ts';
import { START } from '../support/network.ts';

function pair() {
  const network = new Messengers();
  const relay = network.relay();
  network.run(5000);
  const nodes = ['A', 'B'].map((name) => network.person(name, { coverMode: true, coverLifetime: 600 }));
  for (const node of nodes) network.connect(node, relay);
  nodes[0].chat.addContact(nodes[1].card);
  return [network, ...nodes];
}

test('a talking node and a silent one send on the same schedule, and long messages arrive', () => {
  const [network, talker, silent] = pair();
  const texts = ['hello', 'é'.repeat(600), 'bye'];
  for (const [i, text] of texts.entries())
    talker.send(silent, text, { lifetime: [60, 3600, 600][i], untilConfirmed: false });
  network.until(() => silent.texts().length === 3, 5 * MINUTE);

  expect(silent.texts()).toEqual(texts);
  expect(silent.events.findLast(({ event }) => event === 'message').from).toBe(talker.id);
  expect(talker.onAir().length).toBeGreaterThan(12);
  expect(talker.onAir()).toEqual(silent.onAir());
  const [[start]] = talker.onAir();
  const slot = (at) => [at, 512, epochAt(START + at) + 18];
  expect(talker.onAir()).toEqual(talker.onAir().map((_, i) => slot(start + 10_000 * i)));

  // A stranger gets no receipt; a contact gets one in a slot that would have held a dummy.
  network.run(25_000);
  expect(talker.states(silent)).toEqual(['onMesh', 'onMesh', 'onMesh']);
  silent.chat.addContact(talker.card);
  network.until(() => talker.states(silent).every((state) => state === 'delivered'), 20_000);
  expect(talker.onAir()).toEqual(silent.onAir());
});

test('a message that is not sealed in time gives way to the dummy, and takes a later slot', () => {
  const [network, talker, silent] = pair();
  network.run(20_000);
  talker.delayOf = ({ kind }) => (kind === 'seal' ? 3000 : 5);
  talker.send(silent, 'late', { anonymous: true });
  network.run(MINUTE);
  expect([silent.texts(), talker.states(silent)]).toEqual([[], ['waiting']]);
  talker.delayOf = () => 5;
  network.until(() => silent.texts().length > 0, 20_000);
  expect(talker.onAir()).toEqual(silent.onAir());
});

test('without a dummy at hand, a real packet stays back too', () => {
  const [network, talker, silent] = pair();
  for (const node of [talker, silent]) node.delayOf = ({ kind }) => (kind === 'dummy' ? 10 * MINUTE : 5);
  talker.send(silent, 'x'.repeat(2000));
  network.run(3 * MINUTE);
  expect(talker.onAir()).toHaveLength(1);
  expect(talker.onAir()).toEqual(silent.onAir());
});
