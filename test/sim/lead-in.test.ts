import { expect, test } from 'vitest';
import { simulate } from './support.ts';

const crowd = { users: 5, interval: 10, warmup: 0, duration: 160 };

test('nobody writes during the lead-in, and everyone at the usual rate after it', async () => {
  expect(await simulate({ ...crowd, leadIn: 80 })).toMatchObject({ sent: 10, delivered: 10 });
});

test('a lead-in that leaves no time to write is refused', async () => {
  await expect(simulate({ ...crowd, leadIn: 100, tail: 60 })).rejects.toThrow(/lead-in and the tail/);
});
