/** The real packager and configuration, around a placeholder for the Electron binary. */
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { addon } from '../support/backends.ts';
import { cleanUp, scratchFolder } from '../support/process.ts';

const ROOT = join(import.meta.dirname, '../..');
const fromBuilder = createRequire(createRequire(import.meta.url).resolve('app-builder-lib'));
const run = promisify(execFile);
/** How a packager finds the fuses in a binary: this mark, a version, a count, and a digit for each. */
const FUSE_MARK = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08';

describe.skipIf(process.platform !== 'linux')('the Linux package', () => {
  const folder = scratchFolder();
  const app = join(
    folder,
    'dist',
    process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`,
  );
  const archive = join(app, 'resources/app.asar');
  const unpacked = join(folder, 'app');

  beforeAll(async () => {
    const electron = join(folder, 'electron');
    mkdirSync(join(electron, 'resources'), { recursive: true });
    writeFileSync(join(electron, 'electron'), `${FUSE_MARK}10110001`);
    const overrides = [`-c.electronDist=${electron}`, `-c.directories.output=${join(folder, 'dist')}`];
    const builder = join(ROOT, 'node_modules/electron-builder/cli.js');
    await run(
      process.execPath,
      [builder, '--config', 'electron-builder.config.mjs', '--linux', 'dir', ...overrides],
      { cwd: ROOT },
    );
    fromBuilder('@electron/asar').extractAll(archive, unpacked);
  }, 600_000);
  afterAll(cleanUp);

  test('has its fuses set', async () => {
    const { FuseV1Options, getCurrentFuseWire } = fromBuilder('@electron/fuses');
    const wire = await getCurrentFuseWire(join(app, 'fosam-desktop'));
    const on = Object.keys(wire).filter((fuse) => wire[fuse] === '1'.charCodeAt(0));
    expect(on.map((fuse) => FuseV1Options[fuse])).toEqual([
      'RunAsNode',
      'EnableEmbeddedAsarIntegrityValidation',
      'OnlyLoadAppFromAsar',
    ]);
  });

  test('holds the app, with native libraries outside the archive, and no tools or update feed', () => {
    const { main, homepage } = JSON.parse(readFileSync(join(unpacked, 'package.json'), 'utf8'));
    // Without one, the packager stops at the deb.
    expect(homepage).toMatch(/^file:/);
    const needed = [
      main,
      'out/preload/index.cjs',
      'out/renderer/index.html',
      'out/main/radio.js',
      'out/main/fosam-hci',
      'resources/tray-alone.png',
      'node_modules/electron-store',
    ];
    const unwanted = [
      'src',
      'test',
      'node_modules/electron',
      'node_modules/vite',
      'node_modules/@abandonware/noble',
    ];
    expect([...needed, ...unwanted].filter((path) => existsSync(join(unpacked, path)))).toEqual(needed);
    expect(
      existsSync(
        `${archive}.unpacked/node_modules/@stoprocent/bluetooth-hci-socket/prebuilds/linux-${process.arch}`,
      ),
    ).toBe(true);
    expect(
      existsSync(`${archive}.unpacked/node_modules/fs-native-extensions/prebuilds/linux-${process.arch}`),
    ).toBe(true);
    expect(existsSync(join(app, 'resources/app-update.yml'))).toBe(false);
  });

  test.runIf(addon)('carries the pairing addon outside the archive, and finds it', async () => {
    expect(existsSync(`${archive}.unpacked/out/native/linux-${process.arch}.node`)).toBe(true);
    const card = [join(unpacked, 'out/main/cli.js'), 'card', '--profile', join(folder, 'native')];
    const { stdout } = await run(process.execPath, card, {
      env: { ...process.env, FOSAM_PAIRING: 'native' },
    });
    expect(stdout).toMatch(/^FOSAM:/);
  });

  test('finds its workers and libraries with nothing but its own files', async () => {
    const fosam = (...args) =>
      run(process.execPath, [
        join(unpacked, 'out/main/cli.js'),
        ...args,
        '--profile',
        join(folder, 'profile'),
      ]);
    expect((await fosam('card')).stdout).toMatch(/^FOSAM:/);
    expect(JSON.parse((await fosam('sim', '--users', '4', '--duration', '400', '--json')).stdout).nodes).toBe(
      4,
    );
    const load = createRequire(join(unpacked, 'out/main/radio.js'));
    for (const library of ['@stoprocent/noble', '@stoprocent/bleno', 'zxing-wasm/reader/zxing_reader.wasm']) {
      expect(load.resolve(library)).toContain(unpacked);
    }
  });
});
