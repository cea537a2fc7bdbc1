/** The built `fosam` command, run as separate processes. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const CLI = fileURLToPath(new URL('../../out/main/cli.js', import.meta.url));

const children = new Set();
const folders = [];

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'fosam-test-'));
  folders.push(folder);
  return folder;
}

/** Stops every process and removes every folder that the helpers here made. */
export async function cleanUp() {
  await Promise.all([...children].map((child) => child.kill('SIGKILL') && once(child, 'close')));
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

function launch(args, { env = {}, wrapper = [], cli = CLI }) {
  const [program, ...rest] = [...wrapper, process.execPath, cli, ...args];
  const child = spawn(program, rest, { env: { ...process.env, FOSAM_PASSPHRASE: '', ...env } });
  children.add(child);
  child.on('close', () => children.delete(child));
  child.stdin.on('error', () => {});
  return child;
}

/** Runs a command to its end. */
export async function fosam(args, { input = '', ...options } = {}) {
  const child = launch(args, options);
  const [stdout, stderr] = [[], []];
  child.stdout.on('data', (chunk) => stdout.push(chunk));
  child.stderr.on('data', (chunk) => stderr.push(chunk));
  child.stdin.end(input);
  const [code] = await once(child, 'close');
  const bytes = Buffer.concat(stdout);
  return { code, bytes, stdout: bytes.toString(), stderr: Buffer.concat(stderr).toString() };
}

/** Polls until `check` gives something truthy. The limit only keeps a broken test from hanging. */
export async function until(check, what = String(check), limitMs = 90_000) {
  for (const deadline = Date.now() + limitMs; Date.now() < deadline; await sleep(50)) {
    const value = await check();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${what}`);
}

/**
 * Starts `run`, `relay` or `demo` with `--json`, and waits for `ready`. Unless the arguments say otherwise it
 * gets a scratch profile and no Bluetooth.
 */
export async function startNode(args, options = {}) {
  const profile = args.includes('--profile')
    ? args[args.indexOf('--profile') + 1]
    : join(scratchFolder(), 'profile');
  const radio = args[0] === 'demo' || args.includes('--hci-socket') ? [] : ['--no-ble'];
  const child = launch([...args, '--json', '--profile', profile, ...radio], options);
  const closed = once(child, 'close');
  const events = [];
  const pending = new Map();
  let nextId = 1;
  let stderr = '';
  child.stderr.on('data', (chunk) => {
    stderr += chunk;
  });
  const ready = await new Promise((resolve, reject) => {
    closed.then(() => reject(new Error(`fosam ended before it was ready: ${stderr}`)));
    createInterface({ input: child.stdout }).on('line', (line) => {
      // A process that is killed may leave half a line.
      if (child.killed && !line.endsWith('}')) return;
      const object = JSON.parse(line);
      if (object.event === 'ready') resolve(object);
      else if (pending.has(object.id) && !object.event) pending.get(object.id)(object);
      else events.push(object);
    });
  });

  const request = (command, input = {}) =>
    new Promise((resolve) => {
      pending.set(nextId, resolve);
      closed.then(() => resolve({ ok: false, error: 'The process ended.', code: 'ended' }));
      child.stdin.write(`${JSON.stringify({ id: nextId++, command, ...input })}\n`);
    });

  return {
    ...ready,
    profile,
    child,
    /** Every line that answered no request. */
    events,
    stderr: () => stderr,
    messages: () => events.filter(({ event }) => event === 'message'),
    texts: () => events.filter(({ event }) => event === 'message').map(({ text }) => text),
    /** The whole result. */
    request,
    /** The result's value; throws on a refusal. */
    async call(command, input) {
      const result = await request(command, input);
      if (!result.ok) throw new Error(result.error);
      return result.value;
    },
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      return (await closed)[0];
    },
  };
}
