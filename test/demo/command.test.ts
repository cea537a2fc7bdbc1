/** `fosam demo`, and the demo in the place of a real node, as separate processes. */
import { existsSync, readdirSync } from 'node:fs';
import { afterEach, expect, test } from 'vitest';
import { cleanUp, fosam, scratchFolder, startNode, until } from '../support/process.ts';

afterEach(cleanUp);

test('simulated neighbours answer real messages, and the demo leaves nothing behind', async () => {
  const temporary = scratchFolder();
  const demo = await startNode(['demo', '--nodes', '5'], { env: { TMPDIR: temporary, TEMP: temporary } });
  await until(async () => (await demo.call('status')).sync === 'inSync');
  expect((await demo.call('status')).neighbours.map(({ kind }) => kind)).toEqual(Array(5).fill('virtual'));

  const contacts = await demo.call('conversations');
  expect(contacts.map(({ name }) => name).sort()).toEqual(['Clock (simulated)', 'Echo (simulated)']);
  for (const { id } of contacts) await demo.call('send', { to: id, text: 'سلام', lifetime: 600 });
  await until(() => demo.texts().length === 2);
  expect(demo.texts().sort()).toEqual(['سلام', expect.stringMatching(/^🕒 \d\d:\d\d:\d\d UTC$/)]);

  const { fileName, text } = await demo.call('exportSeries', { format: 'json' });
  expect([fileName.startsWith('fosam-simulated-'), JSON.parse(text).simulated]).toEqual([true, true]);
  expect(await demo.request('listen', { address: '127.0.0.1:0' })).toMatchObject({ code: 'demoIsolated' });
  expect(await demo.request('addNodes', { count: 196 })).toMatchObject({ code: 'demoFull' });
  expect(await demo.request('addNodes', { count: 0 })).toMatchObject({ code: 'badRequest' });
  expect(demo.events.filter(({ event }) => event === 'demo' || event === 'monitor')).toEqual([]);

  expect(readdirSync(temporary)).toHaveLength(1);
  expect(await demo.stop()).toBe(0);
  expect([readdirSync(temporary), existsSync(demo.profile), demo.stderr()]).toEqual([[], false, '']);
});

test('a profile that is in use cannot be hidden behind a demo', async () => {
  const relay = await startNode(['relay']);
  expect(await relay.request('startDemo')).toMatchObject({ code: 'demoUnavailable' });
  expect(await relay.request('scatterClocks')).toMatchObject({ code: 'noDemo' });
});

test('too many nodes are refused by name', async () => {
  const { code, stderr } = await fosam(['demo', '--nodes', '201']);
  expect([code, stderr]).toEqual([1, expect.stringContaining('from 0 to 200')]);
});
