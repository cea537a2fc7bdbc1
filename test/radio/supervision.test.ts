/** The radio processes as the node sees them, and noble's dialling, on virtual time. */
import { EventEmitter } from 'node:events';
import { tmpdir } from 'node:os';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { DEFAULT_PREFERENCES } from '../../src/core/api/radio.ts';
import { ADDRESS_LIFETIME_MS, Bluetooth } from '../../src/main/links/ble/bluetooth.ts';
import { Central } from '../../src/main/links/ble/driver/central.ts';
import { Connections } from '../../src/main/links/ble/driver/connections.ts';
import { seededRandom } from '../support/seeded.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function supervised(behaviour: 'works' | 'crashes') {
  const radios = [];
  const spawn = ({ onReport, onExit }) => {
    const radio = { startedAt: performance.now(), orders: [], stalled: false, ended: false };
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
  const options = { attach: () => undefined, spawn, random: seededRandom(1), hciSockets: [tmpdir()] };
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
