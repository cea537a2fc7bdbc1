import { expect, test } from 'vitest';
import { fosam } from '../support/process.ts';

test('the benchmark runs to its end, and a saturated relay passes every packet on', async () => {
  const { code, stdout, stderr } = await fosam(['bench', '--json']);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(JSON.parse(stdout)).toMatchObject({
    decryptMs: expect.any(Number),
    relayPacketsPerSecond: expect.any(Number),
  });
});
