import { expect, test } from 'vitest';
import { simulate } from './support.ts';

// A radio of 0.05 Mbit/s carries 5 packets a second.
const crowd = { users: 16, bandwidth: 0.05, clockSpread: 0, warmup: 40, duration: 200 };

test('a radio that is nearly full delivers all, and one at twice its capacity nearly half', async () => {
  const [full, over] = [
    await simulate({ ...crowd, interval: 4 }),
    await simulate({ ...crowd, interval: 1.6 }),
  ];
  expect(full.deliveryRatio).toBeGreaterThan(0.97);
  expect(over.deliveryRatio).toBeGreaterThan(0.43);
  for (const { overhead, clockErrorSeconds } of [full, over]) {
    expect(overhead).toBeLessThan(1.3);
    expect(Math.abs(clockErrorSeconds)).toBeLessThan(2);
  }
});

test('links that rotate do not list a long-lived store again', async () => {
  const settings = { users: 10, links: 4, interval: 5, lifetime: 600, clockSpread: 2, duration: 900 };
  expect((await simulate(settings)).overhead).toBeLessThan(1.2);
});
