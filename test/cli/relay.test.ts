/** The main job, as separate processes: A – relay – B, with a bystander C and clocks minutes apart. */
import { afterAll, beforeAll, expect, test } from 'vitest';
import { cardFromText } from '../../src/core/formats/card-text.ts';
import { cleanUp, startNode, until } from '../support/process.ts';
import { packetsIn, rawNeighbour, tap } from '../support/wire.ts';

const TEXTS = ['x', 'سلام، کجایی؟ می‌آیم', '👩🏽‍🚒🕊️', 'é'.repeat(5120), '\ufeff two\r\nlines \u2028 <b>'];
const BURST = Array.from({ length: 30 }, (_, i) => `burst message ${i}`);
let relay;
let taps;
let a;
let b;
let c;

beforeAll(async () => {
  relay = await startNode(['relay', '--listen', '127.0.0.1:0']);
  taps = await Promise.all([0, 1, 2].map(() => tap(relay.listen)));
  [a, b, c] = await Promise.all(
    ['-150', '200', '0'].map((skew, i) => startNode(['run', '--peer', taps[i].listen, '--clock-skew', skew])),
  );
  // Packets are counted below, and the clocks may take longer to agree than the first slot takes to come.
  await Promise.all([a, b, c].map((node) => node.call('configure', { slots: false })));
  Object.assign(a, await a.call('setName', { name: 'Anahita Example' }));
  await until(async () => {
    const statuses = await Promise.all([relay, a, b, c].map((node) => node.call('status')));
    const times = statuses.map(({ meshTime }) => meshTime);
    return Math.max(...times) - Math.min(...times) < 2000;
  });
});
afterAll(cleanUp);

const sendAll = (from, to, texts) =>
  Promise.all(texts.map((text) => from.call('send', { to: to.fingerprint, text, lifetime: 600 })));

test('texts arrive once, intact and in order, and B answers having only received them', async () => {
  expect(await a.call('addContact', { card: b.card })).toMatchObject({ fingerprint: b.fingerprint });
  const texts = [...TEXTS, ...BURST];
  await sendAll(a, b, texts);
  await until(() => b.messages().length >= texts.length);
  await sendAll(b, a, texts);
  await until(() => a.messages().length >= texts.length);

  for (const [reader, author] of [
    [a, b],
    [b, a],
  ]) {
    expect(reader.messages().map(({ from, text }) => [from, text])).toEqual(
      texts.map((text) => [author.fingerprint, text]),
    );
  }
  expect(await b.call('conversations')).toMatchObject([{ name: 'Anahita Example', kind: 'contact' }]);
  const states = (await a.call('messages', { conversation: b.fingerprint })).map(({ state }) => state);
  expect(states).toEqual([...texts.map(() => 'delivered'), ...texts.map(() => 'received')]);
});

test('the bystander carried every packet and shows nothing', async () => {
  const count = 2 * (TEXTS.length + BURST.length);
  await until(async () => (await c.call('status')).packetsHeld === count);
  expect(packetsIn(taps[2].down())).toHaveLength(count);
  expect([c.messages(), await c.call('conversations'), relay.messages()]).toEqual([[], [], []]);
});

test('the links carry no text, name, fingerprint or card bytes', () => {
  const capture = Buffer.concat(taps.flatMap((each) => [each.up(), each.down()]));
  const cards = [a, b, c].map(({ card }) => cardFromText(card));
  const secrets = [
    ...[...TEXTS.slice(1), 'burst message', 'Anahita'].map((text) => Buffer.from(text).subarray(0, 12)),
    ...cards.flatMap(({ fingerprint }) => [
      Buffer.from(fingerprint, 'hex').subarray(0, 8),
      fingerprint.slice(0, 8),
    ]),
    ...cards.flatMap(({ bytes }) =>
      Array.from({ length: 105 }, (_, i) => bytes.subarray(5 + 8 * i, 13 + 8 * i)),
    ),
    a.card.slice(6, 30),
  ];
  expect(capture.length).toBeGreaterThan(200_000);
  expect(secrets.filter((secret) => capture.includes(secret))).toEqual([]);
});

test('bad requests are refused by name and change nothing', async () => {
  const to = b.fingerprint;
  const refusals = await Promise.all([
    a.request('send', { to, text: `${'é'.repeat(5120)}!` }),
    a.request('send', { to, text: '' }),
    a.request('send', { to, text: '\ud83d' }),
    a.request('send', { to, text: 'hi', lifetime: 61 }),
    a.request('send', { to: c.fingerprint, text: 'hi' }),
    a.request('addContact', { card: c.card.slice(0, 900) }),
    a.request('addContact', { card: a.card }),
    a.request('connect', { address: 'nowhere' }),
    a.request('constructor'),
    relay.request('send', { to, text: 'hi' }),
  ]);
  expect(refusals.map(({ code }) => code)).toEqual([
    'textTooLong',
    'textEmpty',
    'textInvalid',
    'badRequest',
    'unknownContact',
    'cardCutOff',
    'ownCard',
    'badAddress',
    'unknownCommand',
    'noIdentity',
  ]);
  expect(refusals[0].error).toBe('The message has 10,241 bytes; the limit is 10,240.');
  a.child.stdin.write(`not json\n${'x'.repeat(2 ** 21)}\n`);
  await until(() => a.events.filter(({ ok }) => ok === false).length === 2);
  expect(await a.call('messages', { conversation: to })).toHaveLength(70);
});

test('damaged frames and packets are counted, and the chat carries on with stdin closed', async () => {
  const stranger = await rawNeighbour(relay.listen);
  const [sample] = packetsIn(taps[0].up());
  stranger.say({ type: 'packet', packet: sample.slice().fill(0, 5, 53) });
  stranger.say({ type: 'packet', packet: sample.subarray(1) });
  stranger.socket.write(Buffer.alloc(100, 0xff));
  await until(async () => (await b.call('status')).drops.invalidCapsule === 1);
  expect((await relay.call('status')).drops).toEqual({ malformedPacket: 1, malformedFrame: 1 });

  b.child.stdin.end();
  await sendAll(a, b, ['still here']);
  await until(() => b.texts().at(-1) === 'still here');
  expect(b.messages()).toHaveLength(36);
});

test('every node stops cleanly on SIGTERM or Ctrl-C', async () => {
  expect(await Promise.all([a.stop('SIGINT'), b.stop(), c.stop(), relay.stop()])).toEqual([0, 0, 0, 0]);
});
