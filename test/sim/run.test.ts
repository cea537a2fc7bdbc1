import { describe, expect, test } from 'vitest';
import { EventQueue } from '../../src/sim/event-queue.ts';
import { Histogram } from '../../src/sim/measure/histogram.ts';
import { viewOf } from '../../src/sim/view.ts';
import { finish, SHORT, simulate, start } from './support.ts';

test('the agenda runs work in the order of time, however far ahead, and ties as they were added', () => {
  const queue = new EventQueue();
  const done = [];
  for (const [i, at] of [70_000, 5, 8192, 5, 0.2, 8191].entries())
    queue.at(at, () => done.push([queue.now, i]));
  queue.runUntil(70_000);
  expect(done).toEqual([
    [1, 4],
    [5, 1],
    [5, 3],
    [8191, 5],
    [8192, 2],
  ]);
  queue.runUntil(70_001);
  expect(done.at(-1)).toEqual([70_000, 0]);
});

test('percentiles keep three figures', () => {
  const histogram = new Histogram();
  expect(histogram.percentile(0.5)).toBeNull();
  for (let value = 1; value <= 10_000; value++) histogram.add(value);
  expect([0.5, 0.99, 1].map((share) => histogram.percentile(share))).toEqual([5000, 9900, 10_000]);
});

test('a crowd agrees and delivers all, counting only between the warm-up and the last lifetime', async () => {
  const figures = await simulate(SHORT);
  expect(figures).toMatchObject({ nodes: 25, sent: 50, arrived: 50, delivered: 50, captured: false });
  expect(figures.syncSeconds).toBeLessThan(60);
  expect(figures.overhead).toBeGreaterThan(1.1);
  expect(figures.overhead).toBeLessThan(1.3);
});

test('the same seed gives the same result, and another seed another', async () => {
  const settings = { ...SHORT, users: 16, attackers: 0.1, attack: 'random', loss: 0.1, model: 'converging' };
  expect(await simulate(settings)).toEqual(await simulate(settings));
  expect(await simulate({ ...settings, seed: 2 })).not.toEqual(await simulate(settings));
});

test('people out of range never agree and deliver nothing, until a relay reaches them', async () => {
  const sparse = { ...SHORT, users: 9, density: 0.005, warmup: 150, duration: 270 };
  expect(await simulate(sparse)).toMatchObject({ syncSeconds: null, delivered: 0, overhead: null });
  const run = await start({ ...sparse, relays: 1 });
  expect(run.relayAt).toEqual([{ x: 14.1, y: 14.1 }]);
  expect(finish(run)).toMatchObject({ nodes: 10, sent: 18, deliveryRatio: 1 });
  expect(await simulate({ ...sparse, relayAt: [{ x: 500, y: 0 }] })).toMatchObject({ delivered: 0 });
});

test('links stay within range and slots, and 0 links is everyone in range', async () => {
  const run = await start({ users: 100, range: 3, interval: 0, duration: 90 });
  while (!run.finished) {
    run.step();
    expect(Math.max(...run.stations.map(({ device }) => device.ports.size))).toBe(6);
  }
  const lengths = run.stations.flatMap(({ device, spot }) =>
    [...device.ports.keys()].map((peer) =>
      Math.hypot(spot.x - run.stations[peer].spot.x, spot.y - run.stations[peer].spot.y),
    ),
  );
  expect(Math.max(...lengths)).toBeLessThanOrEqual(3);
  const full = await start({ users: 20, links: 0, interval: 0, duration: 1 });
  finish(full);
  expect(new Set(full.stations.map(({ device }) => device.node.neighbours.length))).toEqual(new Set([19]));
});

test('loss and a slow radio cost time, and a radio that cannot keep up costs messages', async () => {
  const base = { ...SHORT, users: 16, clockSpread: 0 };
  const { latencyP50Ms } = await simulate(base);
  for (const worse of [{ loss: 0.6 }, { bandwidth: 0.02 }]) {
    expect((await simulate({ ...base, ...worse })).latencyP50Ms).toBeGreaterThan(1.5 * latencyP50Ms);
  }
  expect((await simulate({ ...base, bandwidth: 0.001 })).deliveryRatio).toBeLessThan(0.5);
  expect((await simulate({ ...base, loss: 1 })).delivered).toBe(0);
});

test('groups that gather agree within two minutes of meeting', async () => {
  const figures = await simulate({ model: 'converging', users: 100, interval: 0 });
  expect(figures.metSeconds).toBeGreaterThan(150);
  expect(figures.syncSeconds).toBeGreaterThan(figures.metSeconds);
  expect(figures.syncSeconds).toBeLessThan(figures.metSeconds + 120);
});

test('across one link between groups two minutes apart, only longer lifetimes go both ways', async () => {
  const split = { model: 'split', users: 24, clockSpread: 0, warmup: 120, interval: 60 };
  expect(await simulate({ ...split, duration: 300 })).toMatchObject({
    syncSeconds: null,
    crossingToAhead: 0,
    crossingToBehind: 1,
  });
  expect(await simulate({ ...split, lifetime: 600, duration: 780 })).toMatchObject({
    crossingToAhead: 1,
    crossingToBehind: 1,
  });
});

test.each([1, 2, 3])(
  'the same two groups merge once they are in range of each other (seed %i)',
  async (seed) => {
    const run = await start({ model: 'split', users: 50, clockSpread: 0, interval: 0, duration: 240, seed });
    while (run.seconds < 120) run.step();
    expect(run.figures().syncShare).toBe(0.5);
    for (const spot of run.movement.spots.slice(25)) spot.x -= 19;
    expect(finish(run).syncShare).toBe(1);
  },
);

test('real cryptography and the stand-in deliver the same messages, and lose the same', async () => {
  // On this seed a fast clock erases keys before the mesh corrects it, so some packets arrive and stay shut.
  const trace = '0 CONN a b up\n45 CONN a c up\n45 CONN b c up';
  const settings = { seed: 43, warmup: 0, duration: 150 };
  const outcomes = [];
  for (const crypto of ['real', 'stand-in']) {
    const run = await start({ ...settings, crypto }, trace);
    const delivered = [];
    run.deliveries.onDelivered = ({ number }) => delivered.push(number);
    const { sent, arrived, overhead } = finish(run);
    outcomes.push({ sent, arrived, overhead, delivered: delivered.sort() });
  }
  const [real, standIn] = outcomes;
  expect(real).toEqual(standIn);
  expect(real.delivered.length).toBeGreaterThan(0);
  expect(real.delivered.length).toBeLessThan(real.arrived);
});

describe('traces', () => {
  const perfect = { clockSpread: 0, warmup: 0 };

  test('a message waits unsealed until there is a neighbour, and is then late but delivered', async () => {
    const figures = await simulate({ ...perfect, start: 0, duration: 300 }, '250 CONN a b up');
    expect(figures).toMatchObject({ nodes: 2, sent: 16, delivered: 16 });
    expect(figures.promptRatio).toBeLessThan(0.3);
  });

  test('a carrier bridges a gap only for a message that lives long enough', async () => {
    const trace = '0 CONN a b up\n100 CONN a b down\n300 CONN b c up\n320 CONN b c down';
    const crossings = async (lifetime) => {
      const run = await start({ ...perfect, lifetime, interval: 5, duration: 90 + lifetime + 300 }, trace);
      let count = 0;
      run.deliveries.onDelivered = ({ from, to }) => (count += Number(from === 0 && to === 2));
      finish(run);
      return count;
    };
    expect(await crossings(60)).toBe(0);
    expect(await crossings(600)).toBeGreaterThan(3);
  });

  test('the nodes are those in contact during the window', async () => {
    const trace = [
      '0 CONN a b up',
      '5 CONN c d up',
      '9 CONN d c down',
      '20 CONN e a up',
      '20 CONN a e down',
      '25 CONN f a up',
      '90 CONN g a up',
    ];
    expect((await simulate({ start: 10, duration: 30 }, trace.join('\n'))).nodes).toBe(3);
  });

  test('a walker is present from its first row to its last', async () => {
    const run = await start({ interval: 0 }, 'time,node,x,y\n0,a,0,0\n2,b,5,0\n4,b,50,0\n6,b,5,0\n9,a,0,0');
    const seen = [];
    while (!run.finished) {
      run.step();
      seen.push(`${viewOf(run).dots.length}${run.stations[0].device.ports.size}`);
    }
    expect(seen.join(' ')).toBe('10 10 21 21 20 20 21 10 10');
  });
});

test.each([
  [{ users: 10_000 }, undefined, /set the interval to 500 s or more/],
  [{ users: 10_000, interval: 0, links: 0 }, undefined, /more links than fit/],
  [{ interval: 0.001, users: 2 }, undefined, /at least 0.01 s/],
  [{ model: 'trace' }, undefined, /needs a trace file/],
  [{ relays: 1 }, '0 a b', /no place for relays/],
  [{ start: 500 }, '0 a b', /covers 0 s to 20 s, and has fewer than two nodes from 500 s/],
  [{}, '0 a b\n99999999 a b', /over a year/],
])('%j is refused', async (settings, trace, cause) => {
  await expect(start(settings, trace)).rejects.toThrow(cause);
});
