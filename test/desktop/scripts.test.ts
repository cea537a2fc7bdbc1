/** The npm scripts, in a made-up project whose programs only report how they were called. */
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { ROOT } from '../../scripts/lib/run.mjs';

const DESKTOP = { DISPLAY: ':0' };
const ELECTRON = 'node_modules/electron/dist/electron';
let project: string;

function write(path: string, content: string): void {
  mkdirSync(dirname(join(project, path)), { recursive: true });
  writeFileSync(join(project, path), content, { mode: 0o755 });
}

function program(path: string, name: string, then = ''): void {
  write(path, `#!${process.execPath}\n${then}\nconsole.log('${name}', ...process.argv.slice(2));`);
}

function start(script: string, args: string[] = [], env = {}): ChildProcessWithoutNullStreams {
  const notRoot = 'data:text/javascript,process.getuid = () => 1000';
  return spawn(process.execPath, ['--import', notRoot, join(project, 'scripts', script), ...args], {
    env: { PATH: join(project, 'bin'), ...env },
  });
}

async function outcome(
  child: ChildProcessWithoutNullStreams,
): Promise<{ out: string; err: string; status: number }> {
  const [out, err, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'exit'),
  ]);
  return { out, err, status };
}

beforeEach(() => {
  project = realpathSync(mkdtempSync(join(tmpdir(), 'fosam-scripts-')));
  cpSync(join(ROOT, 'scripts'), join(project, 'scripts'), { recursive: true });
  const packages = {
    '': {},
    'node_modules/a': { version: '2.0.0' },
    'node_modules/b': { version: '1.0.0', optional: true },
  };
  write('package-lock.json', JSON.stringify({ packages }));
  write('node_modules/a/package.json', '{"version":"2.0.0"}');
  write('node_modules/electron/install.js', 'process.exit(1)');
  program('bin/npm', 'npm');
  program('out/main/cli.js', 'cli');
});

afterEach(() => rmSync(project, { recursive: true }));

describe.runIf(process.platform === 'linux')('npm start', () => {
  test('without a display builds, says so in one line and serves the window', async () => {
    const { out, err, status } = await outcome(start('start.mjs', ['--profile', 'my profile']));
    expect(err).toMatch(/^npm run --silent build\nThere is no display[^\n]*\n$/);
    expect({ out, status }).toEqual({ out: 'cli run --ui 0 --profile my profile\n', status: 0 });
  });

  test('installs when a package is not the locked version', async () => {
    write('node_modules/a/package.json', '{"version":"1.0.0"}');
    expect((await outcome(start('start.mjs'))).err).toContain('npm ci');
  });

  test('stops when the build fails', async () => {
    program('bin/npm', 'npm', 'process.exit(1)');
    expect(await outcome(start('start.mjs'))).toEqual({ out: '', err: 'The build failed.\n', status: 1 });
  });

  test.each([0, 1])('opens Electron and passes on its status %i', async (status) => {
    program(ELECTRON, 'electron', `process.exitCode = ${status}`);
    expect(await outcome(start('start.mjs', ['--peer', 'laptop:4000'], DESKTOP))).toMatchObject({
      out: `electron ${project} --peer=laptop:4000\n`,
      status,
    });
  });

  test('serves the window when Electron cannot be downloaded', async () => {
    const { out, err } = await outcome(start('start.mjs', [], DESKTOP));
    expect(err).toContain('Electron could not be downloaded');
    expect(out).toBe('cli run --ui 0\n');
  });

  test('serves the window when Electron lacks a library', async () => {
    program(ELECTRON, 'electron', 'process.exit(127)');
    const { out, err } = await outcome(start('start.mjs', [], DESKTOP));
    expect(err).toContain('Electron does not run');
    expect(out).toBe('cli run --ui 0\n');
  });

  test('passes a signal on', async () => {
    program(
      'out/main/cli.js',
      'cli',
      "process.on('SIGTERM', () => process.exit(42)); setTimeout(() => {}, 60_000);",
    );
    const child = start('start.mjs');
    await once(child.stdout, 'data');
    child.kill('SIGTERM');
    expect(await once(child, 'exit')).toEqual([42, null]);
  });

  test("stops the node when npm's shell is killed", async () => {
    const waiting =
      "process.on('SIGTERM', () => process.exit(console.log('stopped'))); setTimeout(() => {}, 60_000);";
    program('out/main/cli.js', 'cli', waiting);
    const shell = spawn('/bin/sh', ['-c', '"$0" scripts/start.mjs; exit', process.execPath], {
      cwd: project,
      env: { PATH: join(project, 'bin'), npm_lifecycle_event: 'start' },
    });
    await once(shell.stdout, 'data');
    shell.kill('SIGTERM');
    expect(await text(shell.stdout)).toBe('stopped\n');
  });
});

describe.runIf(process.platform === 'linux')('the build', () => {
  const builds = async () => (await outcome(start('prepare.mjs'))).err.includes('build');

  test('is repeated only when the source or the build itself has changed', async () => {
    write('src/a.ts', 'one');
    expect([await builds(), await builds()]).toEqual([true, false]);
    for (const path of ['test/a.test.ts', 'docs/guide.md', 'README.md']) write(path, 'new');
    expect(await builds()).toBe(false);
    for (const path of ['src/a.ts', 'src/test/b.ts', 'new/a.c', 'package.json', 'out/main/cli.js']) {
      write(path, '{}');
      expect(await builds(), path).toBe(true);
    }
  });

  test('that fails leaves no older one to be run', async () => {
    program('bin/npm', 'npm', 'process.exit(1)');
    await builds();
    expect(existsSync(join(project, 'out'))).toBe(false);
  });
});

describe.runIf(process.platform === 'linux')('the tests', () => {
  test.each([
    ['quick', 0, 0, 0],
    ['quick', 1, 0, 1],
    ['long', 0, 1, 1],
  ])(
    'that are %s run in both suites, and after %i and %i exit with %i',
    async (kind, vitest, playwright, status) => {
      write('bin/chromium', '');
      write('node_modules/@playwright/test/index.js', 'exports.chromium = {};');
      program('node_modules/vitest/vitest.mjs', 'vitest', `process.exitCode = ${vitest}`);
      program('node_modules/@playwright/test/cli.js', 'playwright', `process.exitCode = ${playwright}`);
      expect(await outcome(start('test.mjs', [kind]))).toMatchObject({
        out: `vitest run --project ${kind}\nplaywright test --project ${kind}\n`,
        status,
      });
    },
  );
});
