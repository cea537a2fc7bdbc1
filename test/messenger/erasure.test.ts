import { expect, test } from 'vitest';
import { expiryOf, oldestEpochAt } from '../../src/core/clock/epoch.ts';
import { HOUR, Messengers, MINUTE } from '../support/messengers.ts';
import { START } from '../support/network.ts';

const [DAY, WEEK, YEAR] = [24, 168, 8760].map((hours) => hours * HOUR);

test('a key is erased at the very millisecond of its expiry, in memory and then on disk', () => {
  const network = new Messengers();
  network.person('other').handle({ type: 'lock' });
  network.run(123);
  const node = network.person('A', { slots: false });
  network.run(MINUTE);
  node.jobs.length = 0;
  network.run(2 * MINUTE);
  const jobs = node.jobs.map(({ kind, at }) => [kind, at]);
  const expected = [90, 120, 150, 180].flatMap((second) => [
    ['eraseBefore', 1000 * second],
    ['saveKeys', 1000 * second + 5],
  ]);
  expect(jobs).toEqual(expected);
  expect(expiryOf(node.messenger.keys.oldestEpoch - 1)).toBe(START + 180_000);
});

test('a disk that fails keeps no key in memory, is reported, and is tried again', () => {
  const network = new Messengers();
  const node = network.person('A', { slots: false });
  network.run(MINUTE + 1000);
  const before = node.messenger.keys.oldestEpoch;
  node.faults = {
    saveKeys() {
      throw new Error('The disk is gone.');
    },
  };
  network.run(MINUTE);
  expect([node.keys.oldest, node.messenger.keys.oldestEpoch, node.warnings[0].message]).toEqual([
    before + 2,
    before,
    'The disk is gone.',
  ]);
  node.faults = {};
  network.run(1100);
  expect(node.messenger.keys.oldestEpoch).toBe(before + 2);
});

/** A has one message from B, and reads it while its clock is `skew` ahead. */
function read(retention, skew = 0) {
  const network = new Messengers();
  const [a, b] = ['A', 'B'].map((name) => network.person(name, { slots: false }));
  network.introduce(a, b);
  a.chat.setRetention(b.id, retention);
  const cut = network.connect(a, b);
  b.send(a, 'hello');
  network.until(() => a.texts().length > 0, MINUTE);
  cut();
  network.run(MINUTE);
  const setClock = (ms) => {
    a.skew = ms;
    network.run(2000);
  };
  setClock(skew);
  a.chat.markRead(b.id, a.meshNow());
  return { network, a, b, setClock, kept: () => a.states(b).length };
}

test.each([
  ['a year', YEAR],
  ['ninety minutes', 90 * MINUTE],
  ['half an hour', 30 * MINUTE],
])('a message read while the clock was %s ahead goes an hour after the clock is put right', (_, skew) => {
  const { network, a, setClock, kept } = read(3600, skew);
  setClock(0);
  network.run(30 * MINUTE);
  a.restart();
  network.run(29 * MINUTE);
  expect(kept()).toBe(1);
  network.run(MINUTE + 2000);
  expect(kept()).toBe(0);
});

test('a clock that was years behind for a minute costs no history', () => {
  const { setClock, kept } = read(604_800);
  for (const skew of [-YEAR, 0, DAY]) setClock(skew);
  expect(kept()).toBe(1);
});

test('while the date is in doubt, history goes as far as the keys do and no further', () => {
  const runs = [3600, 604_800].map((retention) => read(retention));
  for (const { setClock } of runs) setClock(WEEK + DAY);
  expect(runs.map(({ a, kept }) => [a.messenger.keys.dateInDoubt, kept()])).toEqual([
    [true, 0],
    [true, 1],
  ]);
  const { network, a, kept } = runs[1];
  a.handle({ type: 'erase', dateConfirmed: true });
  network.run(100);
  expect([kept(), a.messenger.keys.oldestEpoch]).toEqual([0, oldestEpochAt(a.now().system)]);
});

test('a message written while the clock was a year ahead is not resent for a year', () => {
  const { network, a, b, setClock } = read(3600);
  a.configure({ slots: true });
  setClock(YEAR);
  const cut = network.connect(a, network.relay({ skew: YEAR }));
  const entry = a.send(b, 'from the future');
  network.until(() => entry.state === 'onMesh', MINUTE);
  cut();
  setClock(0);
  expect([entry.resendUntil <= a.now().system + DAY, a.chat.sending.dueAgain(a.now().system)]).toEqual([
    true,
    [entry],
  ]);
});
