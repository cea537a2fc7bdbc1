/** `doctor --link-test`, on the model. */
import { expect } from 'vitest';
import { DEFAULT_PREFERENCES } from '../../src/core/api/radio.ts';
import { SEARCH_MS, testLink } from '../../src/main/doctor/link-test/link-test.ts';
import { linkTestLines } from '../../src/main/doctor/link-test/text.ts';
import { encodeSign, SignReader } from '../../src/main/doctor/link-test/wire.ts';
import { BLUETOOTH_4_2, BLUETOOTH_5, Chip } from './model/chip.ts';
import { test } from './model/fixture.ts';
import { NativeSystem } from './model/native.ts';

async function start(world, hardware, onFound = undefined) {
  const run = { report: undefined };
  void testLink(DEFAULT_PREFERENCES, world.radioOn(hardware), onFound).then((report) =>
    Object.assign(run, { report }),
  );
  await world.started();
  return run;
}

async function reportsOf(world, runs, limitMs = 60_000) {
  await world.until(() => runs.every(({ report }) => report), limitMs);
  return runs.map(({ report }) => report);
}

test('two computers among ordinary nodes report the same link within a minute, and name nobody', async ({
  world,
}) => {
  for (const _ of [1, 2]) await world.add(BLUETOOTH_5, { mesh: true });
  world.air.pathLoss = () => 67;
  const runs = [
    await start(world, new Chip(world.air, BLUETOOTH_5)),
    await start(world, new Chip(world.air, BLUETOOTH_4_2)),
  ];
  const [one, other] = await reportsOf(world, runs);
  expect(one).toMatchObject({
    ok: true,
    abilities: { version: '5.2' },
    link: {
      dBm: { here: -67, there: -67 },
      terms: { phy: '1M', dataLength: 251 },
      sentKbitPerSecond: other.link.receivedKbitPerSecond,
      receivedKbitPerSecond: other.link.sentKbitPerSecond,
    },
  });
  // 1M cannot carry more, and a round trip takes one connection event to three.
  expect(one.link.sentKbitPerSecond).toSatisfy((speed) => speed > 0 && speed < 790);
  expect(one.link.roundTripMs.median / one.link.terms.intervalMs).toSatisfy(
    (events) => events >= 1 && events <= 3,
  );
  const shown = [JSON.stringify(one), ...linkTestLines(one)].join('\n');
  expect(shown).toMatch(/^Sending +\d+ kbit\/s\nReceiving .*\nRound trip .*\nSignal +-67 dBm here/m);
  expect(shown).not.toMatch(/(\w\w:){5}|[\da-f]{12}|\/tmp|hci/);
});

test('it works between Windows and macOS, which tell less', async ({ world }) => {
  const room = [];
  const runs = [
    await start(world, new NativeSystem(world, room, 'macos')),
    await start(world, new NativeSystem(world, room, 'windows', { deaf: true })),
  ];
  const [mac] = await reportsOf(world, runs);
  expect(mac.link).toMatchObject({ role: 'central', terms: null, dBm: { here: -61, there: null } });
  expect(linkTestLines(mac).join('\n')).toContain('-61 dBm here, unknown there');
});

test('a link that breaks is counted, and the test is made again', async ({ world }) => {
  const runs = [];
  let found = false;
  for (const _ of [1, 2])
    runs.push(await start(world, new Chip(world.air, BLUETOOTH_4_2), () => (found = true)));
  await world.until(() => found);
  await world.time.pass(2000);
  world.air.pathLoss = () => 200;
  await world.time.pass(5000);
  world.air.pathLoss = () => 60;
  expect(await reportsOf(world, runs)).toMatchObject(runs.map(() => ({ ok: true, brokenLinks: 1 })));
});

test.for([
  [BLUETOOTH_5, 'nobody', /No other link test answered/],
  [{ ...BLUETOOTH_5, version: 6 }, 'unsupported', /too old/],
])('with nothing to measure it says why (%#)', async ([traits, problem, text], { world }) => {
  const [report] = await reportsOf(
    world,
    [await start(world, new Chip(world.air, traits))],
    SEARCH_MS + 1000,
  );
  expect(report).toMatchObject({ ok: false, problem, link: null });
  expect(linkTestLines(report)[0]).toMatch(text);
});

test('its signs are laid out as documented, and read however the stream is cut', () => {
  const signs = [
    ...['greeting', 'ping', 'pong', 'start'].map((type) => ({ type })),
    { type: 'filler', bytes: 1 },
    { type: 'stop' },
    { type: 'result', bitsPerSecond: 500_000, dBm: -67 },
  ];
  const bytes = Buffer.concat(signs.map(encodeSign));
  expect(bytes.toString('hex')).toBe('000c006c696e6b207465737400010102030004050007a120bd');
  const reader = new SignReader();
  expect([...bytes].flatMap((byte) => reader.push(Uint8Array.of(byte)))).toEqual(signs);
  expect(() => reader.push(Uint8Array.of(6))).toThrow('not running a link test');
});
