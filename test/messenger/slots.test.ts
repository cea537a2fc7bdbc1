import { expect, test } from 'vitest';
import { epochAt } from '../../src/core/clock/epoch.ts';
import { SlotSchedule } from '../../src/core/messenger/slot-schedule.ts';
import { cardOf, HOUR, Messengers, MINUTE } from '../support/messengers.ts';
import { START } from '../support/network.ts';
import { seededUniform } from '../support/seeded.ts';

const gapsOf = (times) => times.slice(1).map((at, i) => at - times[i]);

test('a node sends the same, to the frame, whether or not what it hears is for it', () => {
  const run = (isRecipient) => {
    const network = new Messengers();
    const node = network.person('A');
    const [friend, stranger, other] = ['friend', 'stranger', 'other'].map((name) => cardOf(name));
    node.chat.addContact(friend);
    node.chat.views.history.updateThread(friend.fingerprint, { knownSerial: 1 });
    // Work on what it has opened is slow.
    node.delayOf = ({ kind }) => ({ authenticate: 300, keepGroupKey: 3000 })[kind] ?? 5;
    const [giver, taker] = [network.puppet(node), network.puppet(node)];
    const asked = new Set();
    const pass = (ms) =>
      network.run(ms, () => {
        for (const puppet of [giver, taker]) puppet.tell();
        const ids = taker.ids('announce').filter((id) => !asked.has(id) && asked.add(id));
        if (ids.length > 0) taker.say({ type: 'request', settled: ids.length, ids });
      });
    const bring = (from, byline, fields) => {
      const to = isRecipient ? node.card : other;
      const request = { to, byline, epoch: epochAt(START + network.time) + 18, body: network.body(fields) };
      giver.say({ type: 'packet', packet: network.seal(from, request) });
      pass(3 * MINUTE);
    };
    pass(15_000);
    const sent = ['short', 'x'.repeat(900)].map((text) => node.send({ id: friend.fingerprint }, text));
    pass(12 * MINUTE);
    bring(friend, 'fingerprint', { text: 'hello' });
    bring(stranger, 'card', { text: 'psst' });
    bring(friend, 'fingerprint', {
      kind: 'receipt',
      acknowledged: [{ first: sent[0].id.slice(0, 16), length: 2 }],
    });
    const descriptor = {
      announcements: false,
      creator: friend.fingerprint,
      nonce: '00'.repeat(16),
      name: 'G',
    };
    const key = { epoch: epochAt(START), key: new Uint8Array(32) };
    bring(friend, 'fingerprint', { kind: 'invitation', invitation: { descriptor, key } });
    pass(15 * MINUTE);
    const contents = node.published.map(({ packet }) => network.contentOf(packet)?.body.length);
    return { node, contents, states: node.states({ id: friend.fingerprint }) };
  };
  const [recipient, bystander] = [run(true), run(false)];
  expect([recipient.node.texts(), bystander.node.texts()]).toEqual([['hello', 'psst', ''], []]);
  expect([recipient.states.slice(-2), bystander.states]).toEqual([
    ['delivered', 'delivered'],
    ['onMesh', 'onMesh'],
  ]);
  expect(recipient.contents).not.toEqual(bystander.contents);
  expect(recipient.node.onAir().length).toBeGreaterThan(30);
  expect(recipient.node.onAir()).toEqual(bystander.node.onAir());
  expect(recipient.node.frames).toEqual(bystander.node.frames);
});

test('slots need a neighbour, come 30 to 90 s apart, and can be stopped', () => {
  const network = new Messengers();
  const node = network.person('A');
  network.run(10 * MINUTE);
  expect(node.published).toEqual([]);
  network.connect(node, network.relay());
  network.run(2 * HOUR);
  const gaps = gapsOf(node.published.map(({ at }) => at));
  const [least, most] = [Math.min(...gaps), Math.max(...gaps)];
  expect([least >= 30_000, least < 35_000, most > 85_000, most <= 90_000]).toEqual([true, true, true, true]);
  expect(node.onAir()).toEqual(node.onAir().map(([at]) => [at, 512, epochAt(START + at) + 18]));
  expect(node.mesh.traffic.slots).toBe(node.published.length);

  node.configure({ slots: false });
  network.run(10 * MINUTE);
  expect(node.published).toHaveLength(gaps.length + 1);
});

/** The times of a crowd's slots, each of which everyone sees, beside `junk` other packets a second. */
function crowd(users, junk, seconds) {
  const uniform = seededUniform(users);
  const schedules = Array.from({ length: users }, () => new SlotSchedule(false, uniform, 0, 0));
  const times = [];
  for (let second = 1; second <= seconds; second++) {
    const packets = times.length + junk * second;
    for (const schedule of schedules) {
      if (schedule.dueAt <= 1000 * second) {
        times.push(second);
        schedule.advance(1000 * second);
      }
      schedule.observe(1000 * second, packets);
    }
  }
  return times;
}

test.each([30, 300, 2000])('the slots of %i users settle at under 4.5 a second', (users) => {
  const rate = crowd(users, 0, 2400).filter((second) => second > 1200).length / 1200;
  expect(rate).toBeLessThan(4.5);
  expect(rate).toBeGreaterThan(Math.min(users / 70, 2));
});

test('junk stretches the gaps tenfold and no further', () => {
  const gaps = gapsOf(crowd(1, 5000, 50_000));
  expect([Math.min(...gaps) >= 299, Math.max(...gaps) <= 901]).toEqual([true, true]);
});
