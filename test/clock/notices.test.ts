import { expect, test } from 'vitest';
import { onVirtualTime, pass, passUntil, startLocal } from '../support/local-nodes.ts';

onVirtualTime();

test.each([
  [5 * 60_000, /again in \d min\.$/],
  [3 * 3_600_000, /again in 3 h\. To receive sooner, replace the key/],
])('a node whose keys are %i ms ahead says once how long it must wait', async (clockSkewMs, words) => {
  const fast = await startLocal({ name: 'Ada', clockSkewMs });
  await pass(40_000);
  await passUntil(async () => {
    const { epoch, oldestEpoch } = await fast.call('status');
    return oldestEpoch === epoch - 1;
  });
  await fast.stop();

  const node = await startLocal({ profile: fast.profile });
  await pass(5000);
  const warnings = node.events.filter(({ event }) => event === 'warning');
  expect(warnings).toEqual([
    { event: 'warning', code: 'keysAhead', text: expect.stringMatching(words), waitMs: expect.any(Number) },
  ]);
  const { keysAheadMs } = await node.call('status');
  expect(keysAheadMs).toBeLessThan(warnings[0].waitMs);
  expect(clockSkewMs - keysAheadMs).toBeLessThan(70_000);
});
