/** What a phone's own stack says on a connection, unasked by any app, and neighbours that hold the others back. */
import { expect } from 'vitest';
import { BLUETOOTH_5 } from './model/chip.ts';
import { le16 } from './model/commands.ts';
import { causesAt, test } from './model/fixture.ts';
import { hex, Phone } from './model/phone.ts';
import { linkedPair } from './model/speed.ts';

const [ATT, SIGNALLING, SECURITY] = [4, 5, 6];
const timing = (...values: number[]): string =>
  `12070800${Buffer.from(values.flatMap(le16)).toString('hex')}`;
const [GRANTED, DECLINED] = ['130702000000', '130702000100'];

async function meet(world, ourRole: string) {
  const node = await world.add(BLUETOOTH_5);
  const phone = new Phone(world);
  await (ourRole === 'central' ? phone.advertise() : phone.dial(node));
  await world.time.pass(200);
  return { node, phone };
}

test("a phone's request is answered even if it is, byte for byte, our own pending one", async ({ world }) => {
  const { phone } = await meet(world, 'central');
  expect(phone.inbox.map(({ payload }) => payload.toString('hex'))).toEqual(['020001']);
  expect(await phone.ask(ATT, '020001')).toEqual(['030001']);
  const [discovery] = await phone.ask(ATT, '030001');
  expect(discovery).toBe('100100ffff0028');
  expect(await phone.ask(ATT, discovery)).toEqual(['011001000a']);
});

test.for([
  ['central', 'a read', ATT, '0a0300', ['010a000006']],
  ['central', 'a command', ATT, '52030001', []],
  ['central', 'a demand for security', SECURITY, '0b01', ['0505']],
  [
    'central',
    'a request for a channel',
    SIGNALLING,
    '14090a00 8000 4000 1700 1700 0100',
    ['15090a0000000000000000000200'],
  ],
  ['central', 'an unknown signal', SIGNALLING, '7f030000', ['010302000000']],
  ['central', 'a rejection', SIGNALLING, '010302000000', []],
  ['peripheral', 'a request to pair', SECURITY, '0104000d100f0f', ['0505']],
  ['peripheral', 'a failure to pair', SECURITY, '0508', []],
  ['peripheral', 'a request for new timing', SIGNALLING, timing(24, 40, 0, 400), ['010702000000']],
  ['peripheral', 'an indication', ATT, '1d03000100ffff', ['1e']],
  ['peripheral', 'a notification', ATT, '1b030001', []],
])('as the %s, %s gets its due', async ([role, , channel, frame, answers], { world }) => {
  const { phone } = await meet(world, role);
  expect(await phone.ask(channel, frame)).toEqual(answers);
  expect(phone.connection).toBeDefined();
});

test('we do not pair with a peripheral that demands it, and refuse to encrypt', async ({ world }) => {
  const { node, phone } = await meet(world, 'central');
  await phone.ask(ATT, '0102000005');
  expect(phone.inbox).toEqual([]);
  node.chip.leEvent(0x05, new Array(12).fill(0));
  await world.until(() => node.chip.log.some(({ opcode }) => opcode === 0x201b), 100);
});

test.for([
  ['what an iPhone asks for', [24, 40, 4, 600], GRANTED, 30],
  ['what Android asks for to save power', [80, 100, 2, 500], GRANTED, 100],
  ['an interval of 4 s', [3200, 3200, 0, 3200], DECLINED, 15],
  ['a latency that comes to the same', [24, 24, 130, 3200], DECLINED, 15],
  ['a minimum above the maximum', [40, 24, 0, 400], DECLINED, 15],
  ['an interval below 7.5 ms', [5, 24, 0, 400], DECLINED, 15],
  ['a timeout within two intervals', [80, 80, 0, 20], DECLINED, 15],
  ['a request that is cut short', [24, 24], DECLINED, 15],
])('new timing: %s', async ([, values, answer, intervalMs], { world }) => {
  const { phone } = await meet(world, 'central');
  expect(await phone.ask(SIGNALLING, timing(...values))).toEqual([answer]);
  await world.time.pass(500);
  expect(phone.connection.timing.intervalMs).toBe(intervalMs);
});

test('new timing is granted once a second at most', async ({ world }) => {
  const { phone } = await meet(world, 'central');
  const ask = () => phone.ask(SIGNALLING, timing(24, 24, 0, 400));
  expect([await ask(), await ask(), await world.time.pass(1000).then(ask)]).toEqual([
    [GRANTED],
    [DECLINED],
    [GRANTED],
  ]);
});

test.for([true, false])(
  'a central that dials at a crawl is asked to hurry (it does: %s)',
  async (obliges, { world }) => {
    const node = await world.add(BLUETOOTH_5);
    const phone = new Phone(world);
    await phone.dial(node, 1000, 32_000);
    await world.until(() => phone.inbox.length > 0);
    const [{ channel, payload }] = phone.inbox;
    expect([channel, payload.toString('hex')]).toEqual([SIGNALLING, '120108000c00180000009001']);
    if (obliges) phone.command(0x2013, [0, 0, ...payload.subarray(4), 0, 0, 0, 0]);
    await world.time.pass(13_000);
    expect(causesAt(node)).toEqual(obliges ? [] : ['tooSlow']);
  },
);

test.for([
  ['longer than any MTU', ['ffff0400 52']],
  ['longer than it said', ['02000400 52', '0000']],
  ['a truncated request', ['01000400 0a']],
])('a frame that is %s ends that connection only', async ([, packets], { world }) => {
  const { node, phone } = await meet(world, 'peripheral');
  for (const [index, bytes] of packets.entries()) phone.packet(hex(bytes), index > 0);
  await world.until(() => !phone.connection, 1000);
  expect([causesAt(node), node.adapter().restarts]).toEqual([['garbled'], 0]);
});

test('neighbours that take nothing leave buffers for the others, and are hung up on', async ({ world }) => {
  const [hub, good] = await linkedPair(world, BLUETOOTH_5);
  world.air.pathLoss = (one, other) => ([one, other].includes(hub.chip) ? 60 : 200);
  const stuck = [await world.add(BLUETOOTH_5), await world.add(BLUETOOTH_5)];
  await world.until(() => hub.pipes().length === 3 && hub.chip.ends.size === 3);
  await world.time.pass(1000);
  for (const { chip } of stuck) chip.refusesData = true;
  const [toGood, ...toStuck] = hub.pipes();
  for (const { stream } of toStuck) stream.write(Buffer.alloc(50_000));
  await world.time.pass(500);

  let bytes = 0;
  good.pipes()[0].stream.on('data', ({ length }) => {
    bytes += length;
  });
  toGood.stream.write(Buffer.alloc(10_000));
  await world.until(() => bytes === 10_000, 3000);
  await world.until(() => toStuck.every(({ stream }) => stream.destroyed), 10_000);
  expect([hub.adapter().failures, toGood.stream.destroyed]).toEqual([
    [{ cause: 'tooSlow', count: 2 }],
    false,
  ]);
});
