/** The radio processes as the node sees them, and noble's dialling, on virtual time. */
import { EventEmitter } from 'node:events';
import { tmpdir } from 'node:os';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { DEFAULT_PREFERENCES } from '../../src/core/api/radio.ts';
import { ADDRESS_LIFETIME_MS, Bluetooth } from '../../src/main/links/ble/bluetooth.ts';
import { encodeChunk } from '../../src/main/links/ble/chunks.ts';
import { Central } from '../../src/main/links/ble/driver/central.ts';
import { Connections } from '../../src/main/links/ble/driver/connections.ts';
import { NodeDriver } from '../../src/main/node/driver.ts';
import { systemClock } from '../../src/main/node/system.ts';
import { seededRandom } from '../support/seeded.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function supervised(behaviour: 'works' | 'crashes', attach = (_pipe): void => undefined) {
  const radios = [];
  const spawn = ({ onReport, onExit }) => {
    const radio = { startedAt: performance.now(), onReport, orders: [], stalled: false, ended: false };
    const heartbeat = setInterval(() => radio.stalled || onReport({ type: 'alive' }), 1000);
    const kill = (): void => {
      clearInterval(heartbeat);
      radio.ended = true;
      queueMicrotask(onExit);
    };
    radios.push(radio);
    setTimeout(
      behaviour === 'works' ? () => onReport({ type: 'ready', address: null, power: null }) : kill,
      100,
    );
    return { pid: () => 1, kill, order: ({ type }) => radio.orders.push({ type, at: performance.now() }) };
  };
  const options = { attach, spawn, random: seededRandom(1), hciSockets: [tmpdir()] };
  return { radios, bluetooth: new Bluetooth(DEFAULT_PREFERENCES, options) };
}

test('a radio that stalls is killed and replaced; one that works is left alone', async () => {
  const { radios, bluetooth } = supervised('works');
  await vi.advanceTimersByTimeAsync(120_000);
  expect(radios).toHaveLength(1);
  radios[0].stalled = true;
  await vi.advanceTimersByTimeAsync(12_000);
  expect(radios.map(({ ended }) => ended)).toEqual([true, false]);
  expect(bluetooth.view().adapters).toMatchObject([{ state: 'on', restarts: 1 }]);
});

test('a radio that keeps crashing is started less and less often, but never given up', async () => {
  const { radios, bluetooth } = supervised('crashes');
  await vi.advanceTimersByTimeAsync(300_000);
  expect(radios.length).toBeLessThan(30);
  expect(performance.now() - radios.at(-1).startedAt).toBeLessThan(16_000);
  expect(bluetooth.view()).toMatchObject({ state: 'unavailable', problem: 'failed' });
});

test('a new configuration waits until the old radio has let go, by force if need be', async () => {
  const { radios, bluetooth } = supervised('works');
  const choices = { ...DEFAULT_PREFERENCES, bleBoost: false };
  bluetooth.follow(choices);
  expect(radios).toHaveLength(1);
  await vi.advanceTimersByTimeAsync(4000);
  bluetooth.follow(choices);
  expect(radios.map(({ ended }) => ended)).toEqual([true, false]);
});

test('the address changes at least every quarter of an hour, to no fixed beat', async () => {
  const { radios } = supervised('works');
  await vi.advanceTimersByTimeAsync(6 * ADDRESS_LIFETIME_MS);
  const times = radios[0].orders.map(({ at }) => at);
  const gaps = times.slice(1).map((time, at) => time - times[at]);
  expect(radios[0].orders.slice(1).map(({ type }) => type)).toEqual(gaps.map(() => 'renew'));
  expect(new Set(gaps).size).toBeGreaterThanOrEqual(6);
  expect(Math.max(...gaps)).toBeLessThanOrEqual(ADDRESS_LIFETIME_MS);
});

test('a laptop that wakes after a long sleep takes a new address', async () => {
  const { radios } = supervised('works');
  await vi.advanceTimersByTimeAsync(1000);
  vi.setSystemTime(Date.now() + ADDRESS_LIFETIME_MS);
  await vi.advanceTimersByTimeAsync(1000);
  expect(radios[0].orders.map(({ type }) => type)).toEqual(['start', 'renew']);
});

test('a neighbour that stays connected but falls silent is gone within 20 s', async () => {
  const mesh = new NodeDriver(systemClock(), { voteRule: 'median', storeBytes: 2 ** 20 });
  const { radios } = supervised('works', mesh.attach);
  await vi.advanceTimersByTimeAsync(1000);
  const greeting = Buffer.from('000d00466f53414d01010203040506', 'hex');
  radios[0].onReport({ type: 'opened', link: 1, peer: 'quiet', dialled: false, chunkBytes: 244 });
  for (const chunk of [
    encodeChunk({ type: 'hello', token: '11'.repeat(8), insists: false }),
    encodeChunk({ type: 'data', sequence: 0, bytes: greeting }),
  ])
    radios[0].onReport({ type: 'received', link: 1, chunk });
  await vi.advanceTimersByTimeAsync(10_000);
  expect(mesh.neighbours()).toMatchObject([{ kind: 'ble', address: 'quiet' }]);
  await vi.advanceTimersByTimeAsync(10_000);
  expect([mesh.neighbours(), radios[0].orders.at(-1).type]).toEqual([[], 'close']);
});

test.for([
  ['connecting', 'cancelConnect'],
  ['connected', 'disconnect'],
])('a call that hangs while %s is ended, and scanning goes on', async ([state, remedy]) => {
  const noble = Object.assign(new EventEmitter(), {
    startScanning: vi.fn(),
    stopScanning: () => noble.emit('scanStop'),
  });
  const remote = Object.assign(new EventEmitter(), {
    id: 'gone',
    connect: (_parameters, done) => Object.assign(remote, { state }).state === 'connected' && done(),
    discoverSomeServicesAndCharacteristicsAsync: () => new Promise(() => undefined),
    [remedy]: vi.fn(),
  });
  const reports = [];
  const central = new Central(noble, new Connections((report) => reports.push(report.type)));
  noble.emit('discover', remote);
  central.dial('gone');
  void central.run();
  await vi.advanceTimersByTimeAsync(11_000);
  expect(reports).toEqual(['heard', 'dialFailed']);
  expect(remote[remedy]).toHaveBeenCalledOnce();
  expect(noble.startScanning).toHaveBeenCalled();
});
