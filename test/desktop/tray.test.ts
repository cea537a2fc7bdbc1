/** The app outside its window: the tray, relay mode, locking with the machine, and what a wipe leaves. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BrowserWindow } from 'electron';
import { describe, expect, test, vi } from 'vitest';
import { ask } from '../../src/main/node/ask.ts';
import { atDesk, PATIENTLY } from './desk.ts';
import { ElectronStandIn, type Tray, Window } from './electron-stand-in.ts';
import { type Desktop, runMain } from './launch.ts';

const desk = atDesk();
const WIPE = 'Wipe everything…';

function trayOf({ electron }: Pick<Desktop, 'electron'>): Tray {
  const [tray] = electron.trays;
  if (!tray) throw new Error('There is no tray.');
  return tray;
}

function shownBy(desktop: Desktop): string {
  const { toolTip, items } = trayOf(desktop);
  return [toolTip, ...items.map(({ label }) => label)].join('\n');
}

async function phaseOf({ fosam }: Desktop): Promise<string> {
  return (await ask(fosam, 'profile', {})).phase;
}

async function openRelay(args: string[] = []): Promise<Desktop> {
  const desktop = await desk.open(args);
  await ask(desktop.fosam, 'setRelayMode', { on: true });
  return desktop;
}

/** The system's entries for starting at login, as text. */
function loginEntries({ electron }: Pick<Desktop, 'electron'>): string[] {
  if (process.platform !== 'linux')
    return electron.loginItem.openAtLogin ? [String(electron.loginItem.args)] : [];
  const folder = join(desk.scratch, 'autostart');
  return existsSync(folder)
    ? readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))
    : [];
}

describe('locking', () => {
  test('follows the tray, the screen lock and sleep, and the tray never names the user', async () => {
    const desktop = await desk.open();
    await ask(desktop.fosam, 'setName', { name: 'Mina', passphrase: 'correct horse' });
    const { powerMonitor } = desktop.electron;
    const FULL = [{ phase: 'locked' }, 'Locked'] as const;
    const SCREEN = [{ phase: 'locked', keepReceiving: true }, 'Screen locked, still receiving'] as const;
    const tray = [() => trayOf(desktop).choose('Lock'), ...FULL] as const;
    const screen = [() => powerMonitor.emit('lock-screen'), ...SCREEN] as const;
    const sleep = [() => powerMonitor.emit('suspend'), ...FULL] as const;
    for (const steps of [[tray], [screen, tray], [screen, sleep], [sleep]]) {
      expect(await phaseOf(desktop)).toBe('open');
      expect(shownBy(desktop)).not.toContain('Mina');
      for (const [lock, profile, status] of steps) {
        await lock();
        await expect.poll(() => trayOf(desktop).items[0]?.label, PATIENTLY).toBe(status);
        expect(await ask(desktop.fosam, 'profile', {})).toEqual(profile);
        expect(shownBy(desktop)).not.toContain('Mina');
      }
      await ask(desktop.fosam, 'unlock', { passphrase: 'correct horse' });
    }
  });

  test('without a passphrase is not offered, and sleep makes no fuss', async () => {
    const desktop = await desk.open();
    await ask(desktop.fosam, 'setName', { name: 'Mina' });
    await expect(trayOf(desktop).choose('Lock')).rejects.toThrow('does not offer');
    desktop.electron.powerMonitor.emit('suspend');
    // It takes its turn after the lock.
    expect(await ask(desktop.fosam, 'confirmDate', {})).toMatchObject({ phase: 'open' });
    expect(desktop.electron.errors).toEqual([]);
  });
});

describe('wiping', () => {
  test.skipIf(process.platform === 'win32')(
    "needs its own button, and takes the browser's data for good",
    async () => {
      const desktop = await desk.open();
      const { electron, window, fosam } = desktop;
      await ask(fosam, 'setName', { name: 'Mina' });
      await trayOf(desktop).choose(WIPE);
      expect(await phaseOf(desktop)).toBe('open');

      electron.answer = 'Wipe';
      await trayOf(desktop).choose(WIPE);
      expect(await phaseOf(desktop)).toBe('new');
      expect(existsSync(desk.profile)).toBe(false);
      for (const { cleared } of [electron.defaultSession, window.session]) {
        expect(cleared).toEqual(['cache', 'code', 'storage']);
      }

      mkdirSync(join(desk.profile, 'browser'), { recursive: true });
      writeFileSync(join(desk.profile, 'browser', 'Local State'), '{}');
      await expect.poll(() => existsSync(desk.profile), PATIENTLY).toBe(false);
    },
  );

  test('removes what is written while the process exits, and nothing beside it', async () => {
    const [browser, other] = [join(desk.profile, 'browser'), join(desk.profile, 'notes.txt')];
    const script = `
      import { mkdirSync, writeFileSync } from 'node:fs';
      import { sweepAfterExit } from '${new URL('../../src/main/desktop/sweep.ts', import.meta.url)}';
      const [, browser, other] = process.argv;
      sweepAfterExit(browser);
      process.on('exit', () => { mkdirSync(browser, { recursive: true }); writeFileSync(other, ''); });
      process.exit();`;
    const args = ['--import', 'tsx', '--input-type=module', '-e', script, browser, other];
    expect(spawnSync(process.execPath, args).status).toBe(0);
    await expect.poll(() => readdirSync(desk.profile), PATIENTLY).toEqual(['notes.txt']);
  });
});

describe('a relay', () => {
  test('lives on in the tray, which counts its links, until it is told to quit', async () => {
    const relay = await openRelay(['--listen', '127.0.0.1:0']);
    const tray = trayOf(relay);
    const alone = tray.image;
    relay.window.close();
    expect([relay.window.isDestroyed(), relay.window.visible]).toEqual([false, false]);

    const { listen } = await ask(relay.fosam, 'tcp', {});
    await desk.open(['--profile', join(desk.scratch, 'other'), `--peer=${listen}`]);
    await expect.poll(() => tray.toolTip, PATIENTLY).toContain('Relaying, neighbours: 1');
    expect(tray.image).not.toBe(alone);
    expect([alone, tray.image].map((image) => existsSync(String(image)))).toEqual([true, true]);

    await tray.choose('Open FoSAM');
    expect(relay.window.visible).toBe(true);
    await tray.choose('Quit');
    expect(relay.window.isDestroyed()).toBe(true);
  });

  test('keeps the machine awake, and the screen too while it is shown', async () => {
    const { electron, window, fosam } = await openRelay();
    const blockers = (): string[] => [...electron.blockers.values()];
    expect(blockers()).toEqual(['prevent-display-sleep']);
    window.close();
    expect(blockers()).toEqual(['prevent-app-suspension']);
    await ask(fosam, 'configure', { keepAwake: false });
    expect(blockers()).toEqual([]);
    await ask(fosam, 'configure', { keepAwake: true });
    await ask(fosam, 'setRelayMode', { on: false });
    expect(blockers()).toEqual([]);
  });

  test('starts at login when asked to, until it is wiped', async () => {
    desk.profile = join(desk.scratch, 'my $relay');
    const relay = await openRelay();
    expect(loginEntries(relay)).toEqual([]);
    await ask(relay.fosam, 'configure', { startAtLogin: true });
    const argument = `--profile=${desk.profile}`;
    const written = process.platform === 'linux' ? `"${argument.replace('$', '\\\\$')}"` : argument;
    expect(loginEntries(relay)).toEqual([expect.stringContaining(written)]);
    await ask(relay.fosam, 'wipe', { confirm: true });
    expect(loginEntries(relay)).toEqual([]);
  });

  test('that starts at login stays in the tray; one wiped meanwhile takes its entry away', async () => {
    const first = await openRelay();
    await ask(first.fosam, 'configure', { startAtLogin: true });
    await first.quit();

    const second = await runMain(['--profile', desk.profile, '--no-ble', '--at-login']);
    await expect.poll(() => second.electron.windows[0]?.webContents.mainFrame.url, PATIENTLY).toBeTruthy();
    expect(second.electron.windows[0]?.visible).toBe(false);
    expect(loginEntries(second)).toHaveLength(1);
    await trayOf(second).choose('Quit');
    await second.exited;

    rmSync(desk.profile, { recursive: true });
    expect(loginEntries(await desk.open(['--at-login']))).toEqual([]);
  });

  test('warns of a low battery, and again as it sinks', async () => {
    const electron = new ElectronStandIn({});
    vi.doMock('electron', () => electron.main);
    const { setupRelayMode } = await import('../../src/main/desktop/relay-mode.ts');
    const window: unknown = new Window({}, electron.defaultSession);
    setupRelayMode(window as BrowserWindow, (listener) => {
      for (const lowBattery of [null, 20, 19, 16, 15, null, 18]) {
        listener({
          phase: 'relay',
          canLock: false,
          language: 'system',
          keepAwake: false,
          startAtLogin: false,
          links: 1,
          lowBattery,
        });
      }
    });
    expect(electron.notifications.map(({ title }) => title)).toEqual([
      'Battery at 20%',
      'Battery at 15%',
      'Battery at 18%',
    ]);
    electron.notifications[2]?.click();
    expect(window).toMatchObject({ visible: true });
  });
});

test('the demo runs behind the same window, and the tray does not count its neighbours', async () => {
  const desktop = await desk.open();
  await ask(desktop.fosam, 'startDemo', { nodes: 1 });
  await expect.poll(async () => (await ask(desktop.fosam, 'status', {})).sync, PATIENTLY).toBe('inSync');
  expect(shownBy(desktop)).toContain('No neighbours');
});
