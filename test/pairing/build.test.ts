/** Building the addon, in a copy of the project whose compiler and npm only note that they were called. */
import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { HOST } from '../../scripts/lib/addon.mjs';
import { ROOT } from '../../scripts/lib/run.mjs';
import { cleanUp, scratchFolder } from '../support/process.ts';

const ADDON = `out/native/${HOST}.node`;
const FALLS_BACK = 'The pairing addon could not be built, so FoSAM will use WebAssembly, which is slower.\n';
let project;

function write(path, content) {
  mkdirSync(dirname(join(project, path)), { recursive: true });
  writeFileSync(join(project, path), content, { mode: 0o755 });
}

/** It writes its last argument, as a compiler does even when it then fails. */
const compiler = (status) =>
  write('bin/cc', `#!/bin/sh\nfor last; do :; done; : > "$last"; echo cc; exit ${status}`);

function build(...targets) {
  const options = { env: { PATH: join(project, 'bin') }, encoding: 'utf8' };
  const { status, stderr } = spawnSync(
    process.execPath,
    [join(project, 'scripts/addon.mjs'), ...targets],
    options,
  );
  return { status, stderr, built: existsSync(join(project, ADDON)) };
}

describe.runIf(process.platform === 'linux')('building the addon', () => {
  beforeEach(() => {
    project = scratchFolder();
    for (const folder of ['scripts', 'native'])
      cpSync(join(ROOT, folder), join(project, folder), {
        recursive: true,
        filter: (path) => !path.endsWith('node_modules'),
      });
    const { packages } = JSON.parse(readFileSync(join(project, 'native/package-lock.json'), 'utf8'));
    for (const [folder, { version }] of Object.entries(packages))
      if (folder) write(`native/${folder}/package.json`, JSON.stringify({ version }));
    write('native/node_modules/c-kzg/deps/blst/LICENSE', '');
    write('bin/npm', '#!/bin/sh\necho "$1" "$2" "$3"; exit 1');
  });
  afterEach(cleanUp);

  test('is repeated only when its source has changed', () => {
    compiler(0);
    expect([build(), build().stderr]).toEqual([{ status: 0, stderr: 'cc\n', built: true }, '']);
    appendFileSync(join(project, 'native/power.c'), '\n');
    expect(build().stderr).toBe('cc\n');
  });

  test('without a compiler says nothing and fetches nothing', () => {
    rmSync(join(project, 'native/node_modules'), { recursive: true });
    expect(build()).toEqual({ status: 0, stderr: '', built: false });
  });

  test('without the network is no failure, and would have run no install script', () => {
    compiler(0);
    rmSync(join(project, 'native/node_modules'), { recursive: true });
    expect(build()).toEqual({
      status: 0,
      stderr: `ci --prefix=native --ignore-scripts\n${FALLS_BACK}`,
      built: false,
    });
  });

  test('that fails leaves neither half an addon nor an older one, and is an error only for a named target', () => {
    compiler(0);
    build();
    appendFileSync(join(project, 'native/power.c'), '\n');
    compiler(1);
    expect(build()).toEqual({ status: 0, stderr: `cc\n${FALLS_BACK}`, built: false });
    expect(build(HOST)).toMatchObject({ status: 1, built: false });
  });

  test('that has nowhere to write is no failure either', () => {
    compiler(0);
    write('.cache', 'a file');
    expect(build()).toMatchObject({ status: 0, stderr: expect.stringContaining(FALLS_BACK), built: false });
  });

  test("keeps another platform's addon for packing, until it is stale", () => {
    const isKept = () => build().status === 0 && existsSync(join(project, 'out/native/win32-x64.node'));
    compiler(0);
    build('win32-x64');
    expect(isKept()).toBe(true);
    appendFileSync(join(project, 'native/power.c'), '\n');
    expect(isKept()).toBe(false);
  });
});
