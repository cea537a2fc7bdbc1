/** The command, installed outside the checkout as a user would. This needs the npm registry. */
import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { addon } from '../support/backends.ts';
import { cleanUp, scratchFolder, startNode, until } from '../support/process.ts';

const ROOT = join(import.meta.dirname, '../..');
const SLOW = 1_200_000;
/** What an install should run on if it, or the packing, had this machine's compiler. */
const BEST = addon ? 'native' : 'wasm';

function runWith(env) {
  return async (cwd, program, ...args) => (await promisify(execFile)(program, args, { cwd, env })).stdout;
}
const run = runWith(process.env);

/** Runs programs on a machine that has everything but a C compiler. */
function withoutCompiler() {
  const bin = scratchFolder();
  const linked = new Set();
  for (const folder of process.env.PATH.split(delimiter).filter(existsSync)) {
    for (const name of readdirSync(folder)) {
      if (linked.has(name) || /^(cc|c\+\+|gcc|g\+\+|clang)/.test(name)) continue;
      linked.add(name);
      symlinkSync(join(folder, name), join(bin, name));
    }
  }
  return runWith({ ...process.env, PATH: bin, CC: undefined });
}

describe.skipIf(process.platform === 'win32')('the npm package', () => {
  const source = scratchFolder();

  // A copy, because packing builds, and other tests are running the checkout's own build.
  beforeAll(async () => {
    const files = (
      await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')
    ).split('\0');
    for (const file of files)
      if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(source, file));
    await run(source, 'git', 'init', '--quiet');
    await run(source, 'git', 'add', '.');
    await run(
      source,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@localhost',
      'commit',
      '--quiet',
      '-m',
      'copy',
    );
    symlinkSync(join(ROOT, 'node_modules'), join(source, 'node_modules'));
  });
  afterAll(cleanUp);

  async function installAndUse(pairing, machine, ...what) {
    const prefix = scratchFolder();
    await machine(
      prefix,
      'npm',
      'install',
      '--global',
      '--prefix',
      prefix,
      '--prefer-offline',
      '--loglevel=error',
      ...what,
    );
    const installed = { cli: join(prefix, 'bin/fosam'), env: { FOSAM_PAIRING: '' } };
    const relay = await startNode(['relay', '--ui', '0', '--listen', '127.0.0.1:0'], installed);
    expect(await (await fetch(relay.ui)).text()).toContain('<div id="root">');
    const [a, b] = [
      await startNode(['run', '--peer', relay.listen], installed),
      await startNode(['run', '--peer', relay.listen], installed),
    ];
    await a.call('addContact', { card: b.card });
    await a.call('send', { to: b.fingerprint, text: 'installed' });
    await until(() => b.texts().includes('installed'));
    expect((await b.call('status')).pairing).toBe(pairing);
    const demo = await startNode(['demo', '--nodes', '3'], installed);
    await until(async () => (await demo.call('status')).neighbours.length > 0);
    expect(await run(prefix, installed.cli, '--version')).toMatch(/^\d+\.\d+\.\d+/);
    expect(await Promise.all([relay, a, b, demo].map((node) => node.stop()))).toEqual([0, 0, 0, 0]);
  }

  test('from a small tarball runs demo, relay --ui and run, natively with no compiler', {
    timeout: SLOW,
  }, async () => {
    const [{ filename, size, files }] = JSON.parse(await run(source, 'npm', 'pack', '--json'));
    expect(size).toBeLessThan(2_000_000);
    expect(files.filter(({ path }) => /^(src|test|bench|scripts|native)\//.test(path))).toEqual([]);
    await installAndUse(BEST, withoutCompiler(), join(source, filename));
  });

  test('from a git URL builds the addon', { timeout: SLOW }, () =>
    installAndUse(BEST, run, '--install-links', `git+${pathToFileURL(source)}`),
  );

  test('with neither a compiler nor an addon runs on WebAssembly', { timeout: SLOW }, async () => {
    const machine = withoutCompiler();
    rmSync(join(source, 'out/native'), { recursive: true, force: true });
    const [{ filename }] = JSON.parse(await machine(source, 'npm', 'pack', '--json'));
    await installAndUse('wasm', machine, join(source, filename));
  });
});
