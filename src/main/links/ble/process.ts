/**
 * The radio process. Everything that parses what strangers transmit runs here, away from the keys, and
 * whatever goes wrong ends it: the node starts another.
 */
import type { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Host, probeRadio, startRadio } from './driver/radio.ts';
import { type Order, type Report, Unavailable } from './messages.ts';

const ALIVE_MS = 1_000;
/** For goodbyes to reach the neighbours, and the last report the node. */
const LAST_WORDS_MS = 150;
const EXIT_MS = 2_000;

/** Electron's utility processes have this in place of `process.send`. */
const { parentPort } = process as { parentPort?: EventEmitter & { postMessage(report: Report): void } };

let ending = false;
let cleanUp = (): Promise<unknown> => Promise.resolve();
let obey: ((order: Order) => Promise<void>) | undefined;

const host: Host = {
  report: (report) => {
    if (ending) return;
    if (parentPort) parentPort.postMessage(report);
    else if (process.connected) process.send?.(report);
  },
  fail: (problem) => {
    host.report({ type: 'problem', problem });
    void end();
  },
  beforeExit: (work) => {
    cleanUp = work;
  },
};

async function end(): Promise<void> {
  if (ending) return;
  ending = true;
  await sleep(LAST_WORDS_MS);
  await Promise.race([cleanUp(), sleep(EXIT_MS)]);
  process.exit(0);
}

async function take(order: Order): Promise<void> {
  if (order.type === 'stop') await end();
  else if (order.type !== 'start') await obey?.(order);
  else if (order.config.probe) await probeRadio(order.config, host);
  else obey = await startRadio(order.config, host);
}

process.on('uncaughtException', (error) =>
  host.fail(error instanceof Unavailable ? error.problem : 'failed'),
);
process.on('unhandledRejection', (error) => {
  throw error;
});
process.on('disconnect', end);
if (parentPort) parentPort.on('message', ({ data }: { data: Order }) => take(data));
else process.on('message', take);
setInterval(() => host.report({ type: 'alive' }), ALIVE_MS);
