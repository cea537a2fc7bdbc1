/**
 * Recorded links, played to this code in either role. Version 1 was recorded between two nodes of the first
 * release. In version 2 the central's third data chunk was lost.
 */
import { readFileSync } from 'node:fs';
import { setImmediate as turn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Neighbourhood } from '../../src/main/links/ble/neighbourhood.ts';

const recorded = JSON.parse(
  readFileSync(new URL('../fixtures/v2/bluetooth-links.json', import.meta.url), 'utf8'),
);
const OTHER = { central: 'peripheral', peripheral: 'central' };

function endOf(role: string) {
  const end = { now: 0, said: [], read: '' };
  const neighbourhood = new Neighbourhood({
    attach: ({ stream }) => {
      stream.on('data', (bytes) => Object.assign(end, { read: end.read + bytes }));
      stream.write(recorded.text[role]);
    },
    random: (length) => new Uint8Array(length).fill(role === 'central' ? 0xc1 : 0x9e),
    now: () => end.now,
    slots: () => 6,
  });
  const station = neighbourhood.join(
    (order) => order.chunk && end.said.push(Buffer.from(order.chunk).toString('hex')),
  );
  neighbourhood.handle(station, {
    type: 'opened',
    link: 1,
    peer: 'other',
    dialled: role === 'central',
    chunkBytes: 20,
  });
  const hear = (hex: string) =>
    neighbourhood.handle(station, { type: 'received', link: 1, chunk: Buffer.from(hex, 'hex') });
  return Object.assign(end, { hear, tick: () => neighbourhood.tick() });
}

test.for([
  [1, 'central'],
  [1, 'peripheral'],
  [2, 'central'],
  [2, 'peripheral'],
])('version %i, as the %s', async ([version, role]) => {
  const lines = recorded.versions[version].map((line: string) => line.split(' '));
  const end = endOf(role);
  for (const [from, hex, fate] of lines) {
    if (from !== role && fate !== 'lost') end.hear(hex);
    await turn();
  }
  const expected = lines.filter(([from]) => from === role).map(([, hex]) => hex);
  // A central cannot know yet whom it has dialled. Version 1 ignores the byte that offers version 2.
  if (version === 1 && role === 'central') expected[0] += '02';
  expect([end.said, end.read]).toEqual([expected, recorded.text[OTHER[role]]]);
});

test('a later version is answered in ours', () => {
  const end = endOf('peripheral');
  end.hear(`01${'11'.repeat(8)}0009ffff`);
  expect(end.said[0]).toBe(`02${'9e'.repeat(8)}1402`);
});

test('a lost welcome is said again, and the data that overtook it is kept', async () => {
  const [central, peripheral] = ['central', 'peripheral'].map(endOf);
  peripheral.hear(central.said[0]);
  for (const hex of peripheral.said.splice(0).slice(1)) central.hear(hex);
  central.now = 4000;
  central.tick();
  expect(central.said).toEqual([central.said[0], central.said[0]]);
  peripheral.hear(central.said[1]);
  central.hear(peripheral.said[0]);
  await turn();
  expect(central.read).toBe(recorded.text.peripheral.slice(0, 8 * 19));
});
