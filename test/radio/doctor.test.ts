import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { finding } from '../../src/main/doctor/advice.ts';
import { clockProblem } from '../../src/main/doctor/clock.ts';
import { isBlocked, kernelAdapters } from '../../src/main/links/ble/linux/adapters.ts';
import { optionsFromArguments } from '../../src/main/links/radio-options.ts';
import { cleanUp, fosam, scratchFolder, startNode, until } from '../support/process.ts';
import { exchange } from './air.ts';

afterEach(cleanUp);

test('the doctor names a missing adapter and an impossible date, with remedies, and makes no profile', async () => {
  const [profile, absent] = ['profile', 'absent'].map((name) => join(scratchFolder(), name));
  const { code, stdout } = await fosam([
    'doctor',
    '--profile',
    profile,
    '--hci-socket',
    absent,
    '--clock-skew=-1e9',
  ]);
  expect(stdout).toMatch(/^PROBLEM +No Bluetooth adapter.*\n +\w.*\nPROBLEM .*impossible date.*\n +Set it /);
  expect([code, existsSync(profile)]).toEqual([1, false]);
});

test('without Bluetooth a node says so once, and works over TCP', async () => {
  const absent = ['--hci-socket', join(scratchFolder(), 'absent')];
  const ana = await startNode(['run', '--listen', '127.0.0.1:0', ...absent]);
  const ben = await startNode(['run', '--peer', ana.listen, ...absent]);
  await exchange(ana, ben, 'no radio needed');
  await until(async () => (await ana.call('status')).neighbours[0]?.ageMs > 4000);
  expect(ana.events.filter(({ event }) => event === 'warning')).toMatchObject([
    { code: 'bluetooth.noAdapter' },
  ]);
  expect((await ana.call('status')).radio.bluetooth).toMatchObject({
    state: 'unavailable',
    problem: 'noAdapter',
  });
  expect((await ana.call('doctor')).findings.map(({ problem }) => problem)).toEqual(['noAdapter', null]);
});

test('a wipe does not undo --no-ble', async () => {
  const relay = await startNode(['relay']);
  await relay.call('wipe', { confirm: true });
  expect((await relay.call('radio')).bluetooth.state).toBe('off');
});

test.for(['noAdapter', 'switchedOff', 'noPermission', 'clockWentBack'])(
  '%s has a remedy for each system',
  (problem) => {
    const remedies = ['linux', 'macos', 'windows'].map(
      (system) => finding({ check: 'clock', adapter: null, problem }, system).remedy,
    );
    expect(new Set(remedies.filter(Boolean)).size).toBe(3);
  },
);

test("a clock is judged against the calendar, the neighbours and the profile's files", () => {
  const profile = scratchFolder();
  writeFileSync(join(profile, 'file'), '');
  const judge = (now: number, neighboursDisagree = false) =>
    clockProblem({ now, profile, neighboursDisagree });
  const now = Date.now();
  expect([judge(now - 60_000), judge(now - 3_600_000), judge(now, true), judge(0), judge(4e12)]).toEqual([
    null,
    'clockWentBack',
    'clockDisagrees',
    'clockImpossible',
    'clockImpossible',
  ]);
});

test.skipIf(process.platform === 'win32')(
  "Linux's adapters are listed in order, and a blocked one is noticed",
  () => {
    const root = scratchFolder();
    for (const folder of ['hci10/rfkill3', 'hci2/rfkill1', 'hci2:64'])
      mkdirSync(join(root, folder), { recursive: true });
    writeFileSync(join(root, 'hci10/rfkill3/hard'), '1\n');
    writeFileSync(join(root, 'hci2/rfkill1/soft'), '0\n');
    expect(kernelAdapters(root).map((name) => [name, isBlocked(name, root)])).toEqual([
      ['hci2', false],
      ['hci10', true],
    ]);
  },
);

test.runIf(process.platform === 'linux')(
  'the helper builds without a warning, and refuses bad arguments',
  ({ skip }) => {
    const helper = join(scratchFolder(), 'fosam-hci');
    const source = join(import.meta.dirname, '../../src/main/links/ble/linux/fosam-hci.c');
    const built = spawnSync('cc', ['-O2', '-Wall', '-Wextra', '-o', helper, source], { encoding: 'utf8' });
    if (built.error && !process.env.CI) skip('There is no C compiler.');
    expect(built).toMatchObject({ status: 0, stderr: '' });
    const statuses = ['check', 'steal 900', 'check 900x', 'check 65535', 'check 900'].map(
      (words) => spawnSync(helper, words.split(' ')).status,
    );
    expect(statuses).toEqual([1, 1, 1, 1, 10]);
  },
);

test("the desktop app reads the same flags among Chromium's, and bad values are refused", async () => {
  const args = '--disable-gpu --lan --ble-links 3 --ble-adapter=hci1 --ble-adapter hci2 --no-ble-boost'.split(
    ' ',
  );
  expect(optionsFromArguments(args)).toEqual({
    lan: true,
    bleLinks: 3,
    bleAdapters: ['hci1', 'hci2'],
    bleBoost: false,
    hciSockets: [],
  });
  for (const flag of ['--ble-links=0', '--ble-links=x', '--ble-stack=../other', '--ble-adapter=../x']) {
    const { code, stderr } = await fosam(['relay', '--no-ble', '--profile', scratchFolder(), flag]);
    expect([code, stderr]).toEqual([1, expect.stringContaining(`${flag.split('=')[0]} is `)]);
  }
});
