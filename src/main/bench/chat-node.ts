/** A chat node when idle, under the paper's load, and beside a flood of junk. */
import { setTimeout as sleep } from 'node:timers/promises';
import { ask } from '../node/ask.ts';
import { packetMaker } from './packets.ts';
import { onStage, type Subject } from './stage.ts';

/** Two rollovers. */
const SPAN_MS = 60_000;
/** Past the erasure that ends a node's start-up. */
const START_UP_MS = 35_000;
/** 625 users, each writing every 30 s. */
const PAPER_PACKETS_PER_SECOND = 21;
const HONEST_MESSAGES = 300;

/** A chat node that has settled among three neighbours. `load` brings it the paper's traffic for one span. */
function withChatNode<Figures>(
  measure: (node: Subject, load: () => Promise<void>) => Promise<Figures>,
): Promise<Figures> {
  return onStage(async (stage) => {
    const node = await stage.node('chat');
    const peers = await stage.peers(node, 3);
    const make = await packetMaker(60);
    const count = (PAPER_PACKETS_PER_SECOND * SPAN_MS) / 1000;
    await sleep(START_UP_MS);
    return measure(node, () => paced(PAPER_PACKETS_PER_SECOND, count, (i) => peers[i % 3]?.offer([make()])));
  });
}

/** What is still queued at the end counts too, or a node that was starved of the processor would look frugal. */
async function cpuPercentDuring(node: Subject, span: () => Promise<void>): Promise<number> {
  const before = await node.usage();
  await span();
  while ((await ask(node, 'monitor', {})).traffic.backlog) await sleep(100);
  return (100 * ((await node.usage()).cpuMs - before.cpuMs)) / SPAN_MS;
}

export function measureLoad(): Promise<{ loadedCpuPercent: number }> {
  return withChatNode(async (node, load) => ({ loadedCpuPercent: await cpuPercentDuring(node, load) }));
}

export function measureChatNode(): Promise<{
  idleCpuPercent: number;
  loadedCpuPercent: number;
  longestStallMs: number;
}> {
  return withChatNode(async (node, load) => {
    const idleCpuPercent = await cpuPercentDuring(node, () => sleep(SPAN_MS));
    const loadedCpuPercent = await cpuPercentDuring(node, load);
    await node.usage(true);
    await load();
    return { idleCpuPercent, loadedCpuPercent, longestStallMs: (await node.usage()).longestStallMs };
  });
}

/** Sender – relay – recipient, with the junk poured into the relay, and then into the recipient. */
export async function measureJunk(): Promise<{ junkDeliveredPercent: number; junkPeakMiB: number }> {
  const runs = [await besideJunk('relay'), await besideJunk('recipient')];
  return {
    junkDeliveredPercent: Math.min(...runs.map((run) => run.percent)),
    junkPeakMiB: Math.max(...runs.map((run) => run.peakMiB)),
  };
}

function besideJunk(victim: 'relay' | 'recipient'): Promise<{ percent: number; peakMiB: number }> {
  return onStage(async (stage) => {
    const relay = await stage.node('relay');
    const [sender, recipient] = [await stage.node('chat', [relay]), await stage.node('chat', [relay])];
    const { fingerprint: to } = await ask(sender, 'addContact', { card: await cardOf(recipient) });
    const [flooder] = await stage.peers(victim === 'relay' ? relay : recipient, 1);
    flooder?.blast(await packetMaker(3600));
    await paced(5, HONEST_MESSAGES, (i) => void sender.call({ command: 'send', to, text: `honest ${i}` }));
    await sleep(10_000);
    const usages = await Promise.all([recipient, relay, sender].map((node) => node.usage()));
    return {
      percent: (100 * (usages[0]?.received ?? 0)) / HONEST_MESSAGES,
      peakMiB: Math.max(...usages.map(({ peakMiB }) => peakMiB)),
    };
  });
}

async function cardOf(node: Subject): Promise<string> {
  const profile = await ask(node, 'profile', {});
  return profile.phase === 'open' ? profile.card : '';
}

async function paced(perSecond: number, count: number, work: (index: number) => void): Promise<void> {
  const start = performance.now();
  for (let i = 0; i < count; i++) {
    work(i);
    await sleep(Math.max(start + (1000 * (i + 1)) / perSecond - performance.now(), 0));
  }
}
