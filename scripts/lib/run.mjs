/** Child processes for the scripts. These run before anything is installed, so they import only Node. */
import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = join(fileURLToPath(import.meta.url), '..', '..', '..');

/** @type {NodeJS.Signals[]} */
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** What a shell reports for a program that cannot be started. */
export const CANNOT_START = 127;

/**
 * Runs a program to its end and gives its exit status as a shell would. A signal to stop is passed on
 * to it, and then ends this script too.
 *
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<number>}
 */
export async function run(command, args, options = {}) {
  const child = spawn(command, args, { cwd: ROOT, stdio: 'inherit', ...options });
  let stopped = false;
  /** @param {NodeJS.Signals} signal */
  function passOn(signal) {
    // On Windows the console tells the child itself, and kill() would leave it no time to clean up.
    if (!stopped && process.platform !== 'win32') child.kill(signal);
    stopped = true;
  }

  for (const signal of STOP_SIGNALS) process.on(signal, passOn);
  /** @type {number} */
  const status = await new Promise((resolve) => {
    child.on('error', () => resolve(CANNOT_START));
    child.on('exit', (code, signal) => resolve(signal ? 128 + constants.signals[signal] : (code ?? 1)));
  });
  for (const signal of STOP_SIGNALS) process.off(signal, passOn);

  if (stopped) process.exit(status);
  return status;
}

/**
 * npm passes a signal only to the shell it runs a script in, and Debian's shell dies without passing it
 * further. Losing that parent is then the one sign that this script was told to stop.
 */
export function stopWithNpm() {
  if (!process.env.npm_lifecycle_event) return;
  const parent = process.ppid;
  setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGTERM'), 250).unref();
}

/**
 * Runs a script of an installed package, without the shims that differ from system to system.
 *
 * @param {string} script its path under node_modules
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<number>}
 */
export function runTool(script, args, options) {
  return run(process.execPath, [join(ROOT, 'node_modules', script), ...args], options);
}

/**
 * @param {string[]} args
 * @returns {Promise<number>}
 */
export function npm(args) {
  // Its output goes to stderr, and it must not eat input that is meant for the app.
  /** @type {import('node:child_process').StdioOptions} */
  const stdio = ['ignore', 2, 2];
  // On Windows npm is a batch file, which only a shell can start.
  if (process.platform === 'win32') return run(`npm ${args.join(' ')}`, [], { stdio, shell: true });
  return run('npm', args, { stdio });
}

/**
 * To stderr, so that stdout is the app's alone.
 *
 * @param {string} line
 */
export function say(line) {
  process.stderr.write(`${line}\n`);
}

/**
 * @param {string} line
 * @returns {never}
 */
export function fail(line) {
  say(line);
  process.exit(1);
}
