/** The desktop app from launch to quit. */
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import type { ApiEvent } from '../../src/core/api.ts';
import { ask } from '../../src/main/node/ask.ts';
import { atDesk, PATIENTLY } from './desk.ts';
import { Frame } from './electron-stand-in.ts';
import { runMain, runPreload } from './launch.ts';

const desk = atDesk();
const { open } = desk;

test('first run, quit and a second run keep the identity and the settings', async () => {
  const first = await open();
  const heard = vi.fn();
  const unsubscribe = first.fosam.subscribe(heard);
  expect(await ask(first.fosam, 'profile', {})).toEqual({ phase: 'new' });

  const made = await ask(first.fosam, 'setName', { name: 'مینا' });
  expect(made).toMatchObject({ phase: 'open', name: 'مینا', protection: 'keychain' });
  // One argument: the IPC event stays in the preload.
  expect(heard).toHaveBeenCalledWith({ event: 'profile', profile: made });

  unsubscribe();
  heard.mockClear();
  await ask(first.fosam, 'configure', { theme: 'dark' });
  expect(heard).not.toHaveBeenCalled();
  expect(await first.quit()).toBe(0);

  const second = await open();
  expect(await ask(second.fosam, 'profile', {})).toEqual(made);
  expect(await ask(second.fosam, 'settings', {})).toMatchObject({ theme: 'dark' });
});

test('two apps linked by --listen and --peer chat', async () => {
  const mina = await open(['--listen', '127.0.0.1:0']);
  const { listen } = await ask(mina.fosam, 'tcp', {});
  const omid = await open(['--profile', join(desk.scratch, 'omid'), `--peer=${listen}`]);
  const events: ApiEvent[] = [];
  mina.fosam.subscribe((event) => events.push(event));

  const own = await ask(mina.fosam, 'setName', { name: 'Mina' });
  await ask(omid.fosam, 'setName', { name: 'Omid' });
  const { fingerprint } = await ask(omid.fosam, 'addContact', { card: own.phase === 'open' ? own.card : '' });
  await ask(omid.fosam, 'send', { to: fingerprint, text: 'سلام 🌱' });

  await expect
    .poll(() => events.filter(({ event }) => event === 'message'), PATIENTLY)
    .toMatchObject([{ text: 'سلام 🌱' }]);
});

test("--clock-skew shifts the clock, among Chromium's switches", async () => {
  const desktop = await open(['--ozone-platform=x11', '--clock-skew', '-86400']);
  const { meshTime } = await ask(desktop.fosam, 'status', {});
  expect(Math.round((meshTime - Date.now()) / 3_600_000)).toBe(-24);
});

test('keys that expired during sleep are erased on resume', async () => {
  // With the service's own tick held back, nothing but the resume can erase.
  vi.spyOn(globalThis, 'setInterval').mockImplementation(() => setTimeout(() => {}));
  const desktop = await open();
  await ask(desktop.fosam, 'setName', { name: 'Mina' });
  const { epoch } = await ask(desktop.fosam, 'status', {});

  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
  desktop.electron.powerMonitor.emit('resume');
  await expect
    .poll(async () => (await ask(desktop.fosam, 'status', {})).oldestEpoch, PATIENTLY)
    .toBeGreaterThan(epoch);
});

describe('protection', () => {
  test.for(['none', 'denied', 'basic', 'silent'] as const)(
    'is not claimed when the keyring is %s',
    async (keyring, { skip }) => {
      skip(
        ['basic', 'silent'].includes(keyring) && process.platform !== 'linux',
        'Only Linux has a built-in password.',
      );
      const desktop = await open([], { keyring });
      expect(await ask(desktop.fosam, 'setName', { name: 'Mina' })).toMatchObject({ protection: 'none' });
    },
  );

  test('by a keychain that does not answer holds up neither a relay nor a profile with a passphrase', async () => {
    const { fosam } = await open([], { keyring: 'prompting' });
    expect(await ask(fosam, 'setRelayMode', { on: true })).toEqual({ phase: 'relay' });
    await ask(fosam, 'setRelayMode', { on: false });
    expect(await ask(fosam, 'setName', { name: 'Mina', passphrase: 'horse' })).toMatchObject({
      phase: 'open',
    });
  });

  test('by FOSAM_PASSPHRASE is not inherited, and is asked for next time', async () => {
    process.env.FOSAM_PASSPHRASE = 'correct horse';
    const first = await open();
    expect(process.env.FOSAM_PASSPHRASE).toBeUndefined();
    expect(await ask(first.fosam, 'setName', { name: 'Mina' })).toMatchObject({ protection: 'passphrase' });
    await first.quit();

    const second = await open();
    expect(await ask(second.fosam, 'profile', {})).toEqual({ phase: 'locked' });
    expect(await ask(second.fosam, 'unlock', { passphrase: 'correct horse' })).toMatchObject({
      name: 'Mina',
    });
  });
});

describe('a second launch', () => {
  test('on the same profile leaves without touching it', async () => {
    const { electron, exited } = await runMain(['--profile', desk.profile], { secondInstance: true });
    expect(await exited).toBe(0);
    expect(electron.lockedFolder).toBe(join(desk.profile, 'browser'));
    expect(readdirSync(desk.profile)).toEqual(['browser']);
  });

  test('brings the first window back', async () => {
    const { electron, window } = await open();
    window.minimized = true;
    electron.app.emit('second-instance', {}, ['fosam']);
    expect(window.minimized).toBe(false);
  });
});

test('a crashed page is loaded again, but not for ever', async () => {
  const { electron, window } = await open();
  const crash = () => window.webContents.emit('render-process-gone', {}, { reason: 'crashed' });
  const clock = vi.spyOn(performance, 'now');
  for (const time of [0, 1, 2, 70_000, 70_001, 70_002]) {
    clock.mockReturnValueOnce(time);
    crash();
  }
  expect([window.webContents.reloads, window.isDestroyed()]).toEqual([6, false]);
  clock.mockReturnValueOnce(70_003);
  crash();
  expect([window.webContents.reloads, window.isDestroyed(), electron.errors]).toEqual([6, true, ['crashed']]);
});

test('where the system allows no sandbox there is still a window, and a warning', async () => {
  const warn = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const { window } = await open([], { withoutNamespaces: true });
  expect(window.options.webPreferences).toMatchObject({ contextIsolation: true, nodeIntegration: false });
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('without its sandbox'));
});

test('our page can raise the window, as a click on a notification asks, and no other can', async () => {
  const { electron, window } = await open();
  window.minimized = true;
  for (const frame of [new Frame(), window.webContents.mainFrame]) {
    expect(window.minimized).toBe(true);
    await (runPreload(electron, window, frame).raiseFosam as () => Promise<void>)();
  }
  expect(window.minimized).toBe(false);
});

describe('a dialog explains', () => {
  async function refusal(args: string[]): Promise<string> {
    const { electron, exited, shown } = await runMain(['--profile', desk.profile, ...args]);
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

  test('a profile that is in use', async () => {
    await open();
    expect(await refusal([])).toContain('The profile is in use');
  });

  test('a profile that is not a folder', async () => {
    writeFileSync(desk.profile, '');
    expect(await refusal([])).toContain(desk.profile);
  });
});

test('a fosam: link waits for the window, whether it came at launch, from a second launch or from macOS', async () => {
  const { electron, fosam } = await open(['fosam:first']);
  await ask(fosam, 'setName', { name: 'Mina' });
  const taken = [await ask(fosam, 'takeLink', {})];
  electron.app.emit('second-instance', {}, ['fosam', '--flag', 'FOSAM:SECOND']);
  taken.push(await ask(fosam, 'takeLink', {}));
  electron.app.emit('open-url', { preventDefault: () => {} }, 'fosam:third');
  taken.push(await ask(fosam, 'takeLink', {}), await ask(fosam, 'takeLink', {}));
  expect(taken).toEqual(['fosam:first', 'FOSAM:SECOND', 'fosam:third', null]);
  expect(await ask(fosam, 'conversations', {})).toEqual([]);
});
