/** BlueZ's emulated controllers for the tests, each behind a port that can be recorded and unplugged. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterEach, beforeEach } from 'vitest';
import { cleanUp, scratchFolder, startNode, until } from '../support/process.ts';

const ROOT = join(import.meta.dirname, '../..');
const closers: (() => unknown)[] = [];

/** Skips each test, with the reason, where the machine lacks something. In CI that is a failure. */
export function needs(obstacle: () => string | undefined): void {
  beforeEach(({ skip }) => {
    const reason = obstacle();
    if (reason && process.env.CI) throw new Error(reason);
    if (reason) skip(reason);
  });
  afterEach(async () => {
    await cleanUp();
    for (const close of closers.splice(0).reverse()) await close();
  });
}

export function afterwards(close: () => unknown): void {
  closers.push(close);
}

export function emulatorObstacle(): string | undefined {
  if (process.platform !== 'linux') return "BlueZ's emulator runs on Linux only.";
  const { status, stderr } = spawnSync(join(ROOT, 'scripts/emulator/build.sh'), { encoding: 'utf8' });
  return status === 0 ? undefined : stderr.trim().split('\n').at(-1) || 'The emulator could not be built.';
}

export async function startAir() {
  const folder = scratchFolder();
  const path = join(folder, 'air');
  const emulator = spawn(join(ROOT, '.cache/emulator/air'), ['socket', path]);
  afterwards(() => emulator.kill());
  const lines = createInterface({ input: emulator.stdout });
  await once(lines, 'line');
  const permanentAddresses: string[] = [];
  lines.on('line', (address) => permanentAddresses.push(address));
  const recordings: Buffer[][] = [];
  let ports = 0;

  async function port() {
    const socketPath = join(folder, `hci${ports++}`);
    const open = new Set<{ destroy(): void }>();
    const server = createServer((host) => {
      const controller = connect(path);
      for (const [from, to] of [
        [host, controller],
        [controller, host],
      ]) {
        const recording = recordings[recordings.push([]) - 1];
        open.add(from);
        from.on('data', (bytes) => recording.push(bytes)).pipe(to);
        from.on('error', () => undefined).on('close', () => to.destroy());
      }
    });
    const plugIn = () => once(server.listen(socketPath), 'listening');
    const unplug = () => {
      server.close();
      for (const socket of open) socket.destroy();
    };
    afterwards(unplug);
    await plugIn();
    return { path: socketPath, plugIn, unplug };
  }

  return {
    path,
    port,
    permanentAddresses,
    /** Everything that any host gave its controller or got from it. */
    capture: () => Buffer.concat(recordings.flat()),
    bytesSoFar: () => recordings.flat().reduce((sum, bytes) => sum + bytes.length, 0),
    async node(role: 'run' | 'relay', ...flags: string[]) {
      const own = await port();
      return { ...(await startNode([role, '--hci-socket', own.path, ...flags])), port: own };
    },
  };
}

export const neighboursOf = async (node) => (await node.call('status')).neighbours;
export const adapterOf = async (node) => (await node.call('status')).radio.bluetooth.adapters[0];

export function untilLinked(nodes, count: number) {
  const linked = async () =>
    (await Promise.all(nodes.map(neighboursOf))).every(({ length }) => length === count);
  return until(linked, `${count} links each`);
}

export async function send(from, to, text: string): Promise<void> {
  await from.call('addContact', { card: to.card });
  await from.call('send', { to: to.fingerprint, text, lifetime: 600 });
}

/** One message each way. */
export async function exchange(one, other, text: string): Promise<void> {
  await Promise.all([send(one, other, text), send(other, one, text)]);
  await until(() => [one, other].every((node) => node.texts().includes(text)), text.slice(0, 40));
}
