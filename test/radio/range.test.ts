/** PHYs and power, on the model. There 2M is heard down to −90 dBm, 1M to −94 and Coded to −103. */
import { expect } from 'vitest';
import { BLUETOOTH_4_2, BLUETOOTH_5 } from './model/chip.ts';
import { floodAll, test } from './model/fixture.ts';
import { linkedPair } from './model/speed.ts';

const NORDIC = { ...BLUETOOTH_5, maker: 0x0059 };
const RELAY = { relay: true };
const phyOf = (node): string => node.pipes()[0]?.details().terms?.phy;

test.for([
  ['relays', true, 1],
  ['other nodes', false, 0],
])('beyond the reach of 1M, %s (relay: %s) have %i links', async ([, relay, links], { world }) => {
  world.air.pathLoss = () => 102;
  for (const _ of [1, 2]) await world.add(BLUETOOTH_5, { relay, mesh: true });
  await world.time.pass(30_000);
  expect(world.nodes.map((node) => node.pipes().length)).toEqual([links, links]);
  if (!relay) return;
  expect(world.nodes.map(phyOf)).toEqual(['coded', 'coded']);
  await floodAll(world, [512, 16_384]);
});

test.for([
  ['dials', false],
  ['is dialled by', true],
])('a long-range relay %s a Bluetooth 4.2 node', async ([, deaf], { world }) => {
  const relay = await world.add({ ...BLUETOOTH_5, deaf }, RELAY);
  const other = await world.add({ ...BLUETOOTH_4_2, deaf: !deaf });
  await world.until(() => other.pipes().length === 1);
  expect(relay.adapter().abilities.longRange).toBe(true);
});

test.for([
  ['relays', RELAY, [60, 85, 92, 101, 85, 78, 60], ['2M', '1M', 'coded', 'coded', 'coded', '1M', '2M']],
  ['other nodes', {}, [60, 80, 85, 92, 80, 60], ['2M', '2M', '1M', '1M', '1M', '2M']],
])(
  'the link between %s follows its signal from PHY to PHY',
  async ([, options, losses, expected], { world }) => {
    const [node] = await linkedPair(world, BLUETOOTH_5, [options, options]);
    const phys = [];
    for (const loss of losses) {
      world.air.pathLoss = () => loss;
      await world.time.pass(7000);
      phys.push(phyOf(node));
    }
    expect([phys, node.everyPipe.length]).toEqual([expected, 1]);
  },
);

test('two ends that hear each other differently settle on one PHY', async ({ world }) => {
  world.air.pathLoss = () => 83;
  const nodes = await linkedPair(world, NORDIC, [{}, { bleBoost: false }]);
  await world.time.pass(30_000);
  expect(nodes.map(phyOf)).toEqual(['1M', '1M']);
  for (const { chip } of nodes) expect(chip.log.filter(({ opcode }) => opcode === 0x2032)).toHaveLength(1);
});

test.for([
  ['has one advertising set', { ...BLUETOOTH_5, sets: 1 }, RELAY],
  ['has no Coded PHY', { ...BLUETOOTH_5, phys: 3 }, RELAY],
  ['is told not to boost', BLUETOOTH_5, { ...RELAY, bleBoost: false }],
])('a relay that %s keeps to the legacy commands', async ([, traits, options], { world }) => {
  const [relay] = await linkedPair(world, traits, [options, options]);
  expect([relay.adapter().abilities.longRange, relay.chip.dialect]).toEqual([false, 'legacy']);
});

test('both of a relay’s advertisements take its new address', async ({ world }) => {
  const relay = await world.add(BLUETOOTH_5, RELAY);
  const before = relay.adapter().address;
  relay.bluetooth.renewAddress();
  await world.time.pass(500);
  const onAir = [...relay.chip.sets.values()].map(
    ({ run, device }) => run && Buffer.from(device.subarray(1)).reverse().toString('hex'),
  );
  expect(relay.adapter().address).not.toBe(before);
  expect(onAir).toEqual([0, 1].map(() => relay.adapter().address.replaceAll(':', '')));
});

test.for([
  ['Nordic', NORDIC, {}, { dBm: 8, control: 'raised' }, [8, 8, 8]],
  ['a Nordic relay', NORDIC, RELAY, { dBm: 8, control: 'raised' }, [8, 8, 8]],
  ['Nordic without the boost', NORDIC, { bleBoost: false }, { dBm: 0, control: 'default' }, [0, 0, 0]],
  ['another maker', BLUETOOTH_5, {}, { dBm: 0, control: 'fixed' }, [0, 0, 0]],
  ['another maker’s relay', BLUETOOTH_5, RELAY, { dBm: 8, control: 'raised' }, [8, 0, 0]],
])(
  'the power of the advertiser, the scanner and a link, for %s',
  async ([, traits, options, power, levels], { world }) => {
    const [{ chip, adapter }] = await linkedPair(world, traits, [options, {}]);
    expect(adapter().power).toEqual(power);
    expect([chip.sets.get(0).dBm, chip.dBm.scanner, chip.ends.get(0).dBm]).toEqual(levels);
    expect(chip.log.some(({ opcode }) => opcode >= 0xfc00)).toBe(levels[1] > 0);
  },
);
