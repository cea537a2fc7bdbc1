/** The real libraries on modelled controllers that refuse, lie or forget, as cheap ones do. */
import { expect } from 'vitest';
import { DEFAULT_PREFERENCES } from '../../src/core/api/radio.ts';
import { bluetoothFindings } from '../../src/main/doctor/diagnose.ts';
import { probe } from '../../src/main/links/ble/probe.ts';
import { radioConfigs } from '../../src/main/links/ble/sources.ts';
import { BLUETOOTH_4_1, BLUETOOTH_4_2, BLUETOOTH_5, Chip, ONE_STATE } from './model/chip.ts';
import { causesAt, test } from './model/fixture.ts';
import { Phone } from './model/phone.ts';
import { linkedPair } from './model/speed.ts';

const findingOf = (node) => bluetoothFindings(true, [node.adapter()])[0];

test.for([
  ['dial while they advertise', [['advertising', 'dialling']], 'stoprocent'],
  ['scan while they advertise', [['advertising', 'scanning']], 'stoprocent'],
  ['do any two things at once', ONE_STATE, 'stoprocent'],
  ['do any two things at once', ONE_STATE, 'abandonware'],
])(
  'three nodes link although their controllers will not %s (%j, %s)',
  async ([, clashes, bleStack], { world }) => {
    for (const _ of [1, 2, 3]) await world.add({ ...BLUETOOTH_4_2, clashes }, { bleStack });
    await world.until(() => world.nodes.every((node) => node.pipes().length === 2));
    expect(world.nodes.some((node) => node.adapter().abilities.takesTurns)).toBe(true);
    // Whoever paused its advertising has taken it up again.
    if (bleStack === 'abandonware') return;
    const newcomer = await world.add(BLUETOOTH_5);
    for (const { chip } of world.nodes) chip.traits = { ...chip.traits, deaf: chip !== newcomer.chip };
    await world.until(() => newcomer.pipes().length === 3);
  },
);

test('advertising that is refused is shown, and tried again', async ({ world }) => {
  const refuses = { 8202: 0x1f };
  const node = await world.add({ ...BLUETOOTH_5, refuses, deaf: true });
  const other = await world.add(BLUETOOTH_5);
  await world.time.pass(5000);
  expect([node.adapter().advertising, findingOf(node).problem]).toEqual(['refused', 'notAdvertising']);
  delete refuses[0x200a];
  await world.until(() => other.pipes().length === 1, 10_000);
  expect([node.adapter().advertising, findingOf(node).problem]).toEqual(['on', null]);
});

test.for([
  ['dial', 0x200d],
  ['scan', 0x200c],
])('a controller that will never %s says so, and is still dialled', async ([, opcode], { world }) => {
  const node = await world.add({ ...BLUETOOTH_5, refuses: { [opcode]: 0x0c } });
  const other = await world.add({ ...BLUETOOTH_5, deaf: true });
  await world.until(() => causesAt(node).includes('dialRefused'));
  expect(findingOf(node).notes.at(-1)).toMatch(/in 5 minutes, the adapter refused/);
  other.chip.traits.deaf = false;
  await world.until(() => node.pipes().length === 1);
});

test('a controller that holds fewer links than there are slots still rotates', async ({ world }) => {
  const hub = await world.add({ ...BLUETOOTH_5, links: 2 });
  world.air.pathLoss = (one, other) => ([one, other].includes(hub.chip) ? 60 : 200);
  for (const _ of [1, 2, 3]) await world.add({ ...BLUETOOTH_5, deaf: true });
  await world.until(() => causesAt(hub).includes('adapterFull'));
  expect([hub.adapter().advertising, hub.adapter().links, findingOf(hub).problem]).toEqual(['full', 2, null]);
  await world.until(() => world.nodes.every(({ everyPipe }) => everyPipe.length > 0), 90_000);
});

test('a controller that a mere visitor fills up is not reported as faulty', async ({ world }) => {
  const node = await world.add({ ...BLUETOOTH_5, links: 1 });
  const phone = new Phone(world);
  await phone.dial(node);
  const seen = new Set();
  await world.time.pass(20_000, () => !seen.add(node.adapter().advertising));
  expect([[...seen].sort(), node.adapter().advertising, phone.connection]).toEqual([
    ['full', 'on'],
    'on',
    undefined,
  ]);
});

test('a bare error in reply to Read RSSI costs only the reading', async ({ world }) => {
  const nodes = await linkedPair(world, { ...BLUETOOTH_5, refuses: { 5125: 0x02 } });
  await world.time.pass(7000);
  for (const node of nodes) {
    expect([node.adapter().restarts, node.everyPipe.length]).toEqual([0, 1]);
    expect([node.pipes()[0].signal(), node.pipes()[0].details().terms.phy]).toEqual([null, '2M']);
  }
});

test.for([0x0c6d, 0x2003, 0x2007, 0x201c, 0x2022, 0x2024, 0x202f, 0x2031, 0x2032])(
  'a controller that refuses command %i, which is optional, still links',
  async (opcode, { world }) => {
    const nodes = await linkedPair(world, { ...BLUETOOTH_5, refuses: { [opcode]: 0x11 } });
    expect(nodes.map((node) => node.adapter().restarts)).toEqual([0, 0]);
  },
);

test.for([false, true])(
  'a controller that loses its memory is set up again (relay: %s)',
  async (relay, { world }) => {
    const node = await world.add(BLUETOOTH_5, { relay });
    await world.time.pass(1000);
    node.chip.reset();
    await world.until(() => node.adapter().restarts === 1 && node.chip.advertising, 10_000);
  },
);

test.for([
  ['5', BLUETOOTH_5, { phy: '2M', dataLength: 251 }],
  ['4.2', BLUETOOTH_4_2, { phy: '1M', dataLength: 251 }],
  ['4.1', BLUETOOTH_4_1, { phy: '1M', dataLength: 27 }],
])('Bluetooth %s gets its best terms in both directions', async ([, traits, terms], { world }) => {
  const nodes = await linkedPair(world, traits);
  await world.time.pass(3500);
  for (const node of nodes) node.pipes()[0].stream.resume().write(Buffer.alloc(1000));
  await world.time.pass(1000);
  const { connection } = nodes[0].chip.ends.get(0);
  expect(nodes.map((node) => node.pipes()[0].details().terms)).toMatchObject([terms, terms]);
  expect(connection.lengths.map((lengths) => Math.max(...lengths))).toEqual([
    terms.dataLength,
    terms.dataLength,
  ]);
  expect(nodes.map(({ chip }) => chip.defaultLength)).toEqual([terms.dataLength, terms.dataLength]);
  expect(connection.timing.longestEventMs).toBe(connection.timing.intervalMs);
});

test('a node listens less once it has a link, and least when it is full', async ({ world }) => {
  const node = await world.add(BLUETOOTH_5, { bleLinks: 2 });
  const shares = [];
  for (const links of [0, 1, 2]) {
    if (links > 0) await world.add(BLUETOOTH_5);
    await world.until(() => node.pipes().length === links);
    await world.time.pass(4000);
    await world.until(() => node.chip.scan);
    shares.push(node.chip.scan.windowMs / node.chip.scan.intervalMs);
  }
  expect(shares).toEqual([0.3, 0.075, 0.03]);
});

test('a neighbour that walks away is counted as lost, and one that says goodbye is not', async ({
  world,
}) => {
  const nodes = await linkedPair(world, BLUETOOTH_5);
  nodes[0].pipes()[0].stream.destroy();
  await world.until(() => nodes.every(({ everyPipe }) => everyPipe.length === 2));
  expect(nodes.map(causesAt)).toEqual([[], []]);
  world.air.pathLoss = () => 200;
  await world.until(() => nodes.every((node) => causesAt(node).includes('lost')), 5000);
});

test.for([
  [BLUETOOTH_5, { version: '5.2', phys: ['1M', '2M', 'coded'], dataLength: 251, takesTurns: false }],
  [
    { ...BLUETOOTH_4_1, states: [255, 0, 0, 0, 0, 0, 0, 0] },
    { version: '4.1', phys: ['1M'], dataLength: 27, takesTurns: true },
  ],
])(
  'the doctor finds what a controller can do, and transmits nothing (%#)',
  async ([traits, abilities], { world }) => {
    const chip = new Chip(world.air, traits);
    const { spawn, hciSockets } = world.radioOn(chip);
    const verdict = probe(radioConfigs(DEFAULT_PREFERENCES, hciSockets, [])[0], spawn);
    await world.time.pass(1000);
    expect(await verdict).toEqual({
      problem: null,
      abilities: { ...abilities, roles: ['central', 'peripheral'], longRange: false },
    });
    expect(chip.log.filter(({ opcode }) => [0x200a, 0x200c, 0x200d].includes(opcode))).toEqual([]);
  },
);

test('a controller from before Bluetooth 4.1 is refused', async ({ world }) => {
  expect((await world.add({ ...BLUETOOTH_4_1, version: 6 })).adapter().problem).toBe('unsupported');
});
