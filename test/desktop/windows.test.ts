/** The desktop app where it takes itself to be on Windows. The programs that it starts there are only recorded. */
import type { SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join, win32 } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { ask } from '../../src/main/node/ask.ts';
import { atDesk, PATIENTLY } from './desk.ts';
import { runMain } from './launch.ts';

const windows = vi.hoisted(() => ({
  started: [] as { program: string; line: string; options: SpawnOptions }[],
}));

vi.mock('node:child_process', async (original) => ({
  ...(await original<object>()),
  spawnSync: (program: string, args: string[], options: SpawnOptions) =>
    void windows.started.push({ program: win32.basename(program), line: args.join(' '), options }),
}));

/** Chromium holds files in its folder for as long as it runs, and Windows removes no file that is open. */
function refuseBrowserFolder(path: unknown): void {
  if (String(path).endsWith('browser')) throw Object.assign(new Error('EPERM'), { code: 'EPERM' });
}
vi.mock('node:fs/promises', async (original) => {
  const fs = await original<typeof import('node:fs/promises')>();
  const rm: typeof fs.rm = async (path, options) => {
    refuseBrowserFolder(path);
    await fs.rm(path, options);
  };
  return { ...fs, rm };
});
vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>();
  const rmSync: typeof fs.rmSync = (path, options) => {
    refuseBrowserFolder(path);
    fs.rmSync(path, options);
  };
  return { ...fs, rmSync };
});

const { platform } = process;
beforeEach(() => {
  Object.defineProperty(process, 'platform', { value: 'win32' });
  windows.started = [];
});
afterEach(() => void Object.defineProperty(process, 'platform', { value: platform }));

const desk = atDesk();
const linesOf = (name: string): string[] =>
  windows.started.filter(({ program }) => program === name).map(({ line }) => line);

test('a wipe ends well though Chromium holds its files, and takes away what Windows was told', async () => {
  const { electron, fosam } = await desk.open([], { packaged: true, appData: desk.scratch });
  const exited = once(electron, 'exit');
  await ask(fosam, 'setName', { name: 'Mina' });
  expect([...electron.linkHandlers.keys()]).toEqual(['fosam']);
  // As a notification left it in some earlier run.
  const earlier = '{11111111-2222-3333-4444-555555555555}';
  const shortcut = join(desk.scratch, 'Microsoft/Windows/Start Menu/Programs/FoSAM.lnk');
  mkdirSync(dirname(shortcut), { recursive: true });
  writeFileSync(shortcut, JSON.stringify({ toastActivatorClsid: earlier }));

  expect(await ask(fosam, 'wipe', { confirm: true })).toEqual({ phase: 'new' });
  expect([await exited, electron.errors, readdirSync(desk.profile)]).toEqual([[0], [], ['browser']]);
  expect([electron.linkHandlers.size, existsSync(shortcut)]).toEqual([0, false]);
  expect(linesOf('reg.exe')).toEqual([
    `delete HKCU\\Software\\Classes\\CLSID\\${electron.toasts.activator} /f`,
    `delete HKCU\\Software\\Classes\\CLSID\\${earlier} /f`,
    expect.stringContaining(`Notifications\\Settings\\${electron.toasts.appId} /f`),
  ]);

  // PowerShell runs only with a console, and outlives the app only as a grandchild. cmd.exe expands "%".
  expect(linesOf('cmd.exe')).toEqual([
    expect.stringMatching(/^\/d \/s \/c "start "" \/b "[^"]+" [^"]+ "[^"%]+""$/),
  ]);
  const { options } = windows.started.find(({ program }) => program === 'cmd.exe') ?? {};
  expect([options?.detached, options?.env?.SWEPT]).toEqual([undefined, join(desk.profile, 'browser')]);
});

test('the arguments of the login item bring back that relay, in the tray', async () => {
  desk.profile = join(desk.scratch, 'my relay');
  const first = await desk.open([], { packaged: true });
  await ask(first.fosam, 'setRelayMode', { on: true });
  await ask(first.fosam, 'configure', { startAtLogin: true });
  await first.quit();

  const args = first.electron.loginItem.args ?? [];
  // Checked before the launch, which would otherwise open the default profile of whoever runs this.
  expect(args).toEqual([`--profile=${desk.profile}`, '--at-login']);
  const { electron, exited } = await runMain([...args, '--no-ble']);
  await expect.poll(() => electron.windows[0]?.webContents.mainFrame.url, PATIENTLY).toBeTruthy();
  expect([electron.lockedFolder, electron.windows[0]?.visible]).toEqual([
    join(desk.profile, 'browser'),
    false,
  ]);
  electron.app.quit();
  await exited;
});

test('at shutdown the node stops and gives up the profile', async () => {
  const { electron, fosam } = await desk.open();
  await ask(fosam, 'setName', { name: 'Mina' });
  const claimsAtExit = new Promise((resolve) =>
    electron.once('exit', () =>
      resolve(readdirSync(desk.profile).filter((name) => name.startsWith('lock.'))),
    ),
  );
  electron.endSession();
  expect(await claimsAtExit).toEqual([]);
});
