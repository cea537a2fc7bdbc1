/** Whole nodes in this process, on virtual time: real vaults, real keys, real sockets on loopback. */
import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import Conf from 'conf';
import { afterEach, beforeEach, vi } from 'vitest';
import { startOf } from '../../src/core/clock/epoch.ts';
import { initPairing } from '../../src/core/crypto/bls12-381.ts';
import { Engine } from '../../src/core/crypto/engine.ts';
import { startNode } from '../../src/main/node/node.ts';
import { perform } from '../../src/main/node/workers/jobs.ts';
import { cleanUp, scratchFolder } from './process.ts';
import { seededRandom } from './seeded.ts';

const realTimeout = globalThis.setTimeout;
const breathe = (ms = 1) => new Promise((resolve) => realTimeout(resolve, ms));
const started = new Set();
let workersMade = 0;

/** Late in the tree, so that identities are quick to make; eleven days remain. */
export const NOW = startOf(32 ** 5 - 32 ** 3 + 200);

export function onVirtualTime() {
  beforeEach(async () => {
    await initPairing();
    const toFake = ['Date', 'performance', 'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'];
    vi.useFakeTimers({ now: NOW, toFake });
  });
  afterEach(async () => {
    await Promise.all([...started].map((node) => node.stop()));
    vi.useRealTimers();
    await cleanUp();
  });
}

/** Lets virtual time pass, in steps small enough for sockets and disks to keep up. */
export async function pass(ms) {
  for (let left = ms; left > 0; left -= 200) {
    vi.advanceTimersByTime(Math.min(left, 200));
    await breathe();
  }
}

/** Lets time pass until `check` holds. The clock stops after `withinMs`, and then only the disk is waited for. */
export async function passUntil(check, withinMs = 20_000) {
  for (let step = 0; step < withinMs / 100 + 2000; step++) {
    const value = await check();
    if (value) return value;
    if (step < withinMs / 100) vi.advanceTimersByTime(100);
    await breathe(5);
  }
  throw new Error(`Never happened: ${check}`);
}

/** A worker in this thread, so that a test can see every byte that it was given or gave back. */
export function localWorker(seen = []) {
  const engine = new Engine(seededRandom(`worker ${workersMade++}`));
  const worker = Object.assign(new EventEmitter(), {
    dead: false,
    postMessage(job, transfer) {
      seen.push(...transfer);
      setImmediate(() => {
        if (worker.dead) return;
        perform(engine, job, (report, moved) => {
          seen.push(...moved);
          worker.emit('message', report);
        });
      });
    },
    async terminate() {
      worker.dead = true;
      worker.emit('exit');
    },
  });
  return worker;
}

/** A node that is given a name has no slots unless asked, so that a test can count its packets. */
export async function startLocal({
  name,
  slots = false,
  profile = join(scratchFolder(), 'profile'),
  ...options
} = {}) {
  const [events, buffers, workers] = [[], [], []];
  const running = await startNode({
    profile,
    role: 'chat',
    settingsFile: (file) => new Conf(file),
    spawnWorker: () => workers[workers.push(localWorker(buffers)) - 1],
    workers: 1,
    ...options,
  });
  running.subscribe((event) => events.push(event));
  const request = (command, input) => running.call({ command, ...input });
  const node = {
    profile,
    running,
    events,
    buffers,
    workers,
    request,
    texts: () => events.filter(({ event }) => event === 'message').map(({ text }) => text),
    states: async (other) =>
      (await node.call('messages', { conversation: other.fingerprint })).map(({ state }) => state),
    async call(command, input) {
      const result = await request(command, input);
      if (!result.ok) throw new Error(result.error);
      return result.value;
    },
    async stop() {
      started.delete(node);
      await running.stop();
    },
  };
  started.add(node);
  if (name && !slots) await node.call('configure', { slots });
  const { card, fingerprint } = await (name ? node.call('setName', { name }) : node.call('profile'));
  return Object.assign(node, { card, fingerprint, listen: (await node.call('tcp')).listen });
}

export const startRelay = (options) => startLocal({ role: 'relay', listen: '127.0.0.1:0', ...options });
