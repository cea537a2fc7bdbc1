/**
 * Whether a chat node keeps its promises while it is given the costliest valid input of each kind.
 *
 *     npm run build && npx tsx bench/strangers.ts [KIND …]
 *
 * The node, its workers and its vault are real, and run in this process. Another process plays two neighbours
 * on loopback: one pours in packets as fast as the node reads them, and the other brings a contact's messages.
 */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { register } from 'node:module';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import Conf from 'conf';
import { expiryOf } from '../src/core/clock/epoch.ts';
import { COVER_SLOT_SECONDS } from '../src/core/limits.ts';
import { startCryptography } from '../src/main/crypto/start.ts';
import { ask } from '../src/main/node/ask.ts';
import { HONEST_COUNT, KINDS, type Kind, type Order, SIEGE_MS } from './strangers/kinds.ts';

register('./strangers/raw-imports.mjs', import.meta.url);
const { startNode } = await import('../src/main/node/node.ts');

const passphrase = 'for the benchmark';
const SLOT_MS = 1000 * COVER_SLOT_SECONDS;

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return Math.round(performance.now() - start);
}

async function measure(kind: Kind, folder: string): Promise<Record<string, number | string>> {
  const startedAt = performance.now();
  const node = await startNode({
    profile: join(folder, kind),
    role: 'chat',
    listen: '127.0.0.1:0',
    settingsFile: (file) => new Conf(file),
    spawnWorker: () => new Worker(new URL('../out/main/crypto-worker.js', import.meta.url)),
  });
  const neighbours = fork(new URL('./strangers/neighbours.ts', import.meta.url));
  try {
    const profile = await ask(node, 'setName', { name: 'Coordinator', passphrase });
    const { id: group } = await ask(node, 'createGroup', { name: 'Public' });
    const order: Order = {
      kind,
      card: profile.phase === 'open' ? profile.card : '',
      invitation: (await ask(node, 'invitation', { group })).text,
      address: (await ask(node, 'tcp', {})).listen ?? '',
    };
    neighbours.send(order);
    const [cards] = (await once(neighbours, 'message')) as [{ honest: string; hostile: string }];
    const honest = (await ask(node, 'addContact', { card: cards.honest })).fingerprint;
    await ask(node, 'addContact', { card: cards.hostile });
    // Past the erasure that ends a node's start-up.
    await sleep(Math.max(startedAt + 32_000 - performance.now(), 0));

    // Under cover the slots are due at known times.
    const { messenger } = node.mesh;
    await ask(node, 'configure', { coverMode: true });
    const coverFrom = performance.now();
    const late = { slots: [] as number[], erasures: [] as number[] };
    const handle = messenger.mesh.handle.bind(messenger.mesh);
    messenger.mesh.handle = (event, now) => {
      const since = performance.now() - coverFrom;
      if (event.type === 'publish') late.slots.push(since - Math.round(since / SLOT_MS) * SLOT_MS);
      return handle(event, now);
    };
    let oldest = messenger.keys?.oldestEpoch ?? 0;
    const watch = setInterval(() => {
      if ((messenger.keys?.oldestEpoch ?? 0) <= oldest) return;
      late.erasures.push(Date.now() - expiryOf(oldest++));
    }, 5);
    neighbours.send('begin');
    await sleep(SIEGE_MS);
    clearInterval(watch);

    const arrived = (await ask(node, 'messages', { conversation: honest, limit: 1000 })).filter(
      ({ invitation }) => invitation?.status !== 'closed',
    );
    const backlog = messenger.trials?.backlog ?? 0;
    const tried = messenger.mesh.traffic.new - backlog;
    const lockMs = await timed(() => ask(node, 'lock', {}));
    // Unlocked, the node tries all that it holds again.
    await ask(node, 'unlock', { passphrase });
    await sleep(3000);
    return {
      kind,
      taken: tried,
      waiting: backlog,
      erasureLateMs: Math.round(Math.max(...late.erasures)),
      slots: late.slots.length,
      slotLateMs: Math.round(Math.max(...late.slots)),
      lockMs,
      wipeMs: await timed(() => ask(node, 'wipe', { confirm: true })),
      arrivedPercent: (100 * arrived.length) / HONEST_COUNT,
    };
  } finally {
    neighbours.kill();
    await node.stop();
  }
}

const asked = process.argv.slice(2) as Kind[];
const unknown = asked.find((kind) => !KINDS.includes(kind));
if (unknown) throw new Error(`There is no kind "${unknown}". The kinds are ${KINDS.join(', ')}.`);
await startCryptography();
const folder = await mkdtemp(join(tmpdir(), 'fosam-bench-'));
console.log(`${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0]?.toFixed(1)}`);
try {
  for (const kind of asked.length > 0 ? asked : KINDS)
    console.log(JSON.stringify(await measure(kind, folder)));
} finally {
  await rm(folder, { recursive: true, force: true });
}
