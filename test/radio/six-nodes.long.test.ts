/** The flood over the whole of Bluetooth, on the model. */
import { expect } from 'vitest';
import { BLUETOOTH_4_1, BLUETOOTH_4_2, BLUETOOTH_5, ONE_STATE } from './model/chip.ts';
import { floodAll, publish, test } from './model/fixture.ts';

const SIZES = [16_384, 4096, ...new Array(15).fill(512)];
const KINDS = [BLUETOOTH_5, BLUETOOTH_4_2];

test.for([6, 2])(
  'six nodes with %i slots deliver everything on controllers that have one state at a time',
  async (bleLinks, { world }) => {
    for (let n = 0; n < 6; n++)
      await world.add({ ...KINDS[n % 2], clashes: ONE_STATE }, { mesh: true, bleLinks });
    await floodAll(world, SIZES, 240_000);
    expect(world.nodes.map((node) => node.adapter())).toMatchObject(
      world.nodes.map(() => ({ restarts: 0, abilities: { takesTurns: true } })),
    );
  },
);

test.for(['drop', 'swap'])(
  'six nodes deliver everything over links that %s one chunk in a hundred',
  async (fault, { world }) => {
    let faults = 0;
    world.meddle = (deliver) => {
      if (world.air.uniform() >= 0.01) return deliver();
      faults++;
      // Behind whatever the next connection event brings.
      if (fault === 'swap') world.time.after(35, deliver);
    };
    for (let n = 0; n < 6; n++) await world.add(KINDS[n % 2], { mesh: true });
    await world.until(() => world.nodes.every(({ mesh }) => mesh.neighbours().length === 5));
    await world.time.pass(10_000);
    const pipes = world.nodes.flatMap((node) => node.pipes());
    await floodAll(world, SIZES);
    expect(faults).toBeGreaterThan(30);
    expect([pipes.length, pipes.filter(({ stream }) => stream.destroyed)]).toEqual([30, []]);
  },
);

test('a large packet that takes many seconds to arrive is fetched once, though two neighbours hold it', async ({
  world,
}) => {
  const slow = await world.add(BLUETOOTH_4_1, { mesh: true });
  for (const _ of [1, 2]) await world.add({ ...BLUETOOTH_4_1, buffers: 2 }, { mesh: true });
  await world.until(() => world.nodes.every(({ mesh }) => mesh.neighbours().length === 2));
  await world.time.pass(5000);
  let [bytes, arrived] = [0, false];
  for (const { stream } of slow.pipes()) stream.on('data', ({ length }) => (bytes += length));
  slow.mesh.on('packet', () => (arrived = true));
  publish(world, world.nodes.slice(1), 16_384);
  expect(await world.until(() => arrived)).toBeGreaterThan(8000);
  await world.time.pass(20_000);
  expect([Math.floor(bytes / 16_384), slow.pipes().length]).toEqual([1, 2]);
});
