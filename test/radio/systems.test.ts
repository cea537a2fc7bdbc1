/** The real noble and bleno on models of their Windows and macOS bindings. */
import { expect } from 'vitest';
import { DEFAULT_PREFERENCES } from '../../src/core/api/radio.ts';
import { bluetoothFindings } from '../../src/main/doctor/diagnose.ts';
import { callerName } from '../../src/main/links/ble/driver/connections.ts';
import { probe } from '../../src/main/links/ble/probe.ts';
import { radioConfigs } from '../../src/main/links/ble/sources.ts';
import { floodAll, test } from './model/fixture.ts';
import { NativeSystem } from './model/native.ts';

async function computers(world, ...kinds) {
  const room = [];
  for (const [name, quirks] of kinds) {
    const system = new NativeSystem(world, room, name, quirks);
    Object.assign(await world.add(null, { system, mesh: true }), { system });
  }
  return world.nodes;
}

const allLinked = (world) => () =>
  world.nodes.every(({ mesh }) => mesh.neighbours().length === world.nodes.length - 1);

test('a PC with no peripheral role dials, and says that it cannot be dialled', async ({ world }) => {
  const [pc] = await computers(world, ['windows', { noPeripheral: true }], ['macos']);
  await world.until(allLinked(world), 5000);
  expect(pc.adapter()).toMatchObject({ state: 'on', advertising: null, abilities: { roles: ['central'] } });
});

test.for([
  [true, 'notAdvertising'],
  [false, null],
])(
  'the doctor, on a PC without a peripheral role (%s), finds %s',
  async ([noPeripheral, problem], { world }) => {
    const { spawn, hciSockets } = world.radioOn(new NativeSystem(world, [], 'windows', { noPeripheral }));
    const verdict = probe(radioConfigs(DEFAULT_PREFERENCES, hciSockets, [])[0], spawn);
    await world.time.pass(1000);
    expect(bluetoothFindings(true, [{ name: 'Bluetooth', ...(await verdict) }])).toMatchObject([{ problem }]);
  },
);

test('advertising that the system refuses is shown, and tried again', async ({ world }) => {
  const [pc] = await computers(world, ['windows', { refusals: 2, deaf: true }], ['windows']);
  expect(pc.adapter().advertising).toBe('refused');
  await world.until(allLinked(world), 15_000);
  expect(pc.adapter().advertising).toBe('on');
});

test.for(['accept', 'subscribe'])(
  'the first call makes the link when the %s comes last',
  async (late, { world }) => {
    const [callee, caller] = await computers(world, ['windows', { late, deaf: true }], ['windows']);
    await world.until(() => caller.system.dials === 1);
    await world.until(allLinked(world), 1000);
    await world.time.pass(20_000);
    expect([caller.system.dials, callee.everyPipe.length, callee.pipes().length]).toEqual([1, 1, 1]);
  },
);

test('Windows neither dials a caller back nor shows its own permanent address', async ({ world }) => {
  const [callee, caller] = await computers(world, ['windows', { deaf: true }], ['windows']);
  await world.until(allLinked(world));
  callee.system.quirks.deaf = false;
  await world.time.pass(20_000);
  expect([callee.system.dials, callee.mesh.neighbours()[0].address]).toEqual([0, caller.system.address]);
});

test("a caller's name of an unknown form is not shown", () => {
  const names = [
    'BluetoothLE#BluetoothLE00:de:ad:00:5e:01#-1',
    'BluetoothLE#BluetoothLE00:de:ad:00:5e:01',
    'only',
  ];
  expect(names.map(callerName)).toEqual(['unknown', 'unknown', 'unknown']);
});

test.for([
  ['Windows reorders', 'windows'],
  ['macOS drops', 'macos'],
])('a link outlasts the writes that %s', async ([, system], { world }) => {
  const [caller, callee] = await computers(world, [system], [system, { deaf: true }]);
  await world.until(allLinked(world));
  await floodAll(world, [512, 16_384, 16_384, 4096], 20_000);
  expect([caller.everyPipe.length, callee.everyPipe.length]).toEqual([1, 1]);
  expect(caller.system.dropped > 0).toBe(system === 'macos');
});
