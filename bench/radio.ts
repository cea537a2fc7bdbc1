/**
 * What Bluetooth links carry on the model of a controller, in kbit/s of the byte stream.
 *
 *     npx tsx bench/radio.ts [CHECKOUT]
 *
 * Time is virtual, so the figures are the same on any machine. Each is the mean of five seeds. With CHECKOUT,
 * that other copy of FoSAM is measured as well, by itself and linked to this one.
 */
import { resolve } from 'node:path';
import { BLUETOOTH_4_1, BLUETOOTH_4_2, BLUETOOTH_5 } from '../test/radio/model/chip.ts';
import { clique, linkedPair, star, throughput } from '../test/radio/model/speed.ts';
import { codeIn, World } from '../test/radio/model/world.ts';

const SEEDS = [1, 2, 3, 4, 5];
const FOR_MS = 10_000;
const CONTROLLERS = {
  'Bluetooth 5, 8 buffers': BLUETOOTH_5,
  'Bluetooth 5, 3 buffers': { ...BLUETOOTH_5, buffers: 3 },
  'Bluetooth 5, 8 buffers, freed late': { ...BLUETOOTH_5, lateCompletion: true },
  'Bluetooth 4.2, 4 buffers': BLUETOOTH_4_2,
  'Bluetooth 4.1, 8 short buffers': BLUETOOTH_4_1,
};

async function mean(measure: (world: World) => Promise<number[]>): Promise<number[]> {
  const runs = [];
  for (const seed of SEEDS) {
    const world = new World(seed);
    runs.push(await measure(world).finally(() => world.close()));
  }
  return runs[0].map((_, at) => Math.round(runs.reduce((sum, run) => sum + run[at], 0) / runs.length));
}

async function oneLink(traits, options, pathLoss = 60): Promise<Record<string, number>> {
  const [fromCentral, fromPeripheral] = await mean(async (world) => {
    world.air.pathLoss = () => pathLoss;
    const ends = (await linkedPair(world, traits, options)).map((node) => node.pipes()[0]);
    return [
      ...(await throughput(world, [ends], FOR_MS)),
      ...(await throughput(world, [ends.toReversed()], FOR_MS)),
    ];
  });
  return { 'from the central': fromCentral, 'from the peripheral': fromPeripheral };
}

async function total(linksIn: (world: World) => Promise<unknown[]>): Promise<number> {
  const [sum] = await mean(async (world) => [
    (await throughput(world, await linksIn(world), FOR_MS)).reduce((a, b) => a + b),
  ]);
  return sum;
}

async function table(title: string, code): Promise<void> {
  const rows = {};
  for (const [name, traits] of Object.entries(CONTROLLERS)) {
    rows[name] = {
      ...(await oneLink(traits, [{ code }, { code }])),
      'a hub, to six': await total((world) => star(world, traits, { code })),
      'each of seven, to six': Math.round((await total((world) => clique(world, traits, { code }))) / 7),
    };
  }
  console.log(title);
  console.table(rows);
}

await table('This checkout', undefined);
console.log('Two relays, 100 dB apart, on the Coded PHY');
console.table([await oneLink(BLUETOOTH_5, [{ relay: true }, { relay: true }], 100)]);

const [checkout] = process.argv.slice(2);
if (checkout) {
  const code = await codeIn(resolve(checkout));
  await table('The other checkout', code);
  console.table({
    'this one dials the other': await oneLink(BLUETOOTH_5, [{}, { code }]),
    'the other dials this one': await oneLink(BLUETOOTH_5, [{ code }, {}]),
  });
}
