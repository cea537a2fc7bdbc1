/** The desktop app from launch to quit. */
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import type { ApiEvent, CommandName, Input, Output } from '../../src/core/api.ts';
import type { Machine } from './electron-stand-in.ts';
import { type Desktop, launch, runMain } from './launch.ts';

const PATIENTLY = { timeout: 60_000 };

let scratch: string;
let profile: string;
const running: Desktop[] = [];

beforeEach(() => {
  scratch = mkdtempSync(join(tmpdir(), 'fosam-desktop-'));
  profile = join(scratch, 'profile');
});

afterEach(async () => {
  vi.restoreAllMocks();
  for (const desktop of running.splice(0)) await desktop.quit();
  rmSync(scratch, { recursive: true });
});

async function open(args: string[] = [], machine: Machine = {}): Promise<Desktop> {
  const desktop = await launch(['--profile', profile, ...args], machine);
  running.push(desktop);
  return desktop;
}

async function ask<Name extends CommandName>(
  desktop: Desktop,
  command: Name,
  input: Input<Name>,
): Promise<Output<Name>> {
  const result = await desktop.fosam.call({ command, ...input });
  if (!result.ok) throw new Error(result.error);
  return result.value as Output<Name>;
}

test('first run, quit and a second run keep the identity and the settings', async () => {
  const first = await open();
  const heard = vi.fn();
  const unsubscribe = first.fosam.subscribe(heard);
  expect(await ask(first, 'profile', {})).toEqual({ phase: 'new' });

  const made = await ask(first, 'setName', { name: 'مینا' });
  expect(made).toMatchObject({ phase: 'open', name: 'مینا', protection: 'keychain' });
  // One argument: the IPC event stays in the preload.
  expect(heard).toHaveBeenCalledWith({ event: 'profile', profile: made });

  unsubscribe();
  heard.mockClear();
  await ask(first, 'configure', { theme: 'dark' });
  expect(heard).not.toHaveBeenCalled();
  expect(await first.quit()).toBe(0);

  const second = await open();
  expect(await ask(second, 'profile', {})).toEqual(made);
  expect(await ask(second, 'settings', {})).toMatchObject({ theme: 'dark' });
});

test('two apps linked by --listen and --peer chat', async () => {
  const mina = await open(['--listen', '127.0.0.1:0']);
  const { listen } = await ask(mina, 'tcp', {});
  const omid = await open(['--profile', join(scratch, 'omid'), `--peer=${listen}`]);
  const events: ApiEvent[] = [];
  mina.fosam.subscribe((event) => events.push(event));

  const own = await ask(mina, 'setName', { name: 'Mina' });
  await ask(omid, 'setName', { name: 'Omid' });
  const { fingerprint } = await ask(omid, 'addContact', { card: own.phase === 'open' ? own.card : '' });
  await ask(omid, 'send', { to: fingerprint, text: 'سلام 🌱' });

  await expect
    .poll(() => events.filter(({ event }) => event === 'message'), PATIENTLY)
    .toMatchObject([{ text: 'سلام 🌱' }]);
});

test("--clock-skew shifts the clock, among Chromium's switches", async () => {
  const desktop = await open(['--ozone-platform=x11', '--clock-skew', '-86400']);
  const { meshTime } = await ask(desktop, 'status', {});
  expect(Math.round((meshTime - Date.now()) / 3_600_000)).toBe(-24);
});

test('keys that expired during sleep are erased on resume', async () => {
  // With the service's own tick held back, nothing but the resume can erase.
  vi.spyOn(globalThis, 'setInterval').mockImplementation(() => setTimeout(() => {}));
  const desktop = await open();
  await ask(desktop, 'setName', { name: 'Mina' });
  const { epoch } = await ask(desktop, 'status', {});

  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
  desktop.electron.powerMonitor.emit('resume');
  await expect
    .poll(async () => (await ask(desktop, 'status', {})).oldestEpoch, PATIENTLY)
    .toBeGreaterThan(epoch);
});

describe('protection', () => {
  test.for(['none', 'basic', 'silent'] as const)(
    'is not claimed when the keyring is %s',
    async (keyring, { skip }) => {
      skip(keyring !== 'none' && process.platform !== 'linux', 'Only Linux has a built-in password.');
      const desktop = await open([], { keyring });
      expect(await ask(desktop, 'setName', { name: 'Mina' })).toMatchObject({ protection: 'none' });
    },
  );

  test('by FOSAM_PASSPHRASE is not inherited, and is asked for next time', async () => {
    process.env.FOSAM_PASSPHRASE = 'correct horse';
    const first = await open();
    expect(process.env.FOSAM_PASSPHRASE).toBeUndefined();
    expect(await ask(first, 'setName', { name: 'Mina' })).toMatchObject({ protection: 'passphrase' });
    await first.quit();

    const second = await open();
    expect(await ask(second, 'profile', {})).toEqual({ phase: 'locked' });
    expect(await ask(second, 'unlock', { passphrase: 'correct horse' })).toMatchObject({ name: 'Mina' });
  });
});

describe('a second launch', () => {
  test('on the same profile leaves without touching it', async () => {
    const { electron, exited } = await runMain(['--profile', profile], { secondInstance: true });
    expect(await exited).toBe(0);
    expect(electron.lockedFolder).toBe(join(profile, 'browser'));
    expect(readdirSync(profile)).toEqual(['browser']);
  });

  test('brings the first window back', async () => {
    const { electron, window } = await open();
    window.minimized = true;
    electron.app.emit('second-instance');
    expect(window.minimized).toBe(false);
  });
});

test('a crashed page is loaded again', async () => {
  const { webContents } = (await open()).window;
  webContents.emit('render-process-gone', {}, { reason: 'crashed' });
  expect(webContents.reloads).toBe(1);
});

describe('a dialog explains', () => {
  async function refusal(args: string[]): Promise<string> {
    const { electron, exited, shown } = await runMain(['--profile', profile, ...args]);
    expect(await Promise.race([exited, shown.then(() => 'a window')])).toBe(1);
    return electron.errors.join();
  }

  test.each([
    [['--clock-skew', 'soon'], '--clock-skew needs a number of seconds.'],
    [['--peer'], '--peer needs a value.'],
    [['--listen', '--peer', '127.0.0.1:1'], '--listen needs a value.'],
  ])('the options %j', async (args, sentence) => {
    expect(await refusal(args)).toBe(sentence);
  });

  // Only on Linux does the lock tell two claims by one process apart.
  test.runIf(process.platform === 'linux')('a profile that is in use', async () => {
    await open();
    expect(await refusal([])).toContain('The profile is in use');
  });

  test('a profile that is not a folder', async () => {
    writeFileSync(profile, '');
    expect(await refusal([])).toContain(profile);
  });
});
