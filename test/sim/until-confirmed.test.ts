import { expect, test } from 'vitest';
import { readScenario } from '../../src/main/simulator/flags.ts';
import { finish, simulate, start } from './support.ts';

/** A writes while only C is near, and B while only D is. The two meet once every packet has expired. */
const TRACE = '0 CONN a c up\n0 CONN b d up\n400 CONN a b up\n1200 CONN a b down';
const RUN = { interval: 60, lifetime: 60, warmup: 0, tail: 1080, clockSpread: 0 };

test('slots deliver and confirm what one attempt cannot, and nobody writes in the tail', async () => {
  const once = await start(RUN, TRACE);
  const plain = finish(once);
  const resent = await simulate({ ...RUN, untilConfirmed: true }, TRACE);
  expect([plain.sent, plain.deliveryRatio < 0.7, plain.slotShare]).toEqual([8, true, null]);
  expect(once.stations.map(({ device }) => device.node.traffic.slots)).toEqual([0, 0, 0, 0]);
  expect(resent).toMatchObject({ sent: 8, deliveryRatio: 1, confirmedRatio: 1 });
});

test('with nothing else on the air, the share of slots is all the bytes that a radio moves', async () => {
  const run = await start({
    users: 6,
    interval: 0,
    untilConfirmed: true,
    bandwidth: 0.3,
    warmup: 0,
    duration: 300,
  });
  const { slotShare } = finish(run);
  const bytes = run.stations.reduce(
    (sum, { device: { node } }) => sum + node.traffic.bytesIn + node.traffic.bytesOut,
    0,
  );
  expect(slotShare / (bytes / 6 / 300 / 37_500)).toBeCloseTo(1, 2);
});

test('the flag brings the lifetime of the app, unless one is given', () => {
  const lifetimeOf = (flags) => readScenario({ seed: 1, ...flags }).base.lifetime;
  expect([{}, { untilConfirmed: true }, { untilConfirmed: true, lifetime: [60] }].map(lifetimeOf)).toEqual([
    60, 600, 60,
  ]);
});
