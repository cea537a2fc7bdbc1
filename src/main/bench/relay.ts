/** A relay's throughput, delay and memory. */
import { setTimeout as sleep } from 'node:timers/promises';
import { ask } from '../node/ask.ts';
import { numberOf, packetMaker } from './packets.ts';
import type { Peer } from './peer.ts';
import { onStage } from './stage.ts';
import { percentile } from './timing.ts';

const NEIGHBOURS = 8;
const BATCH = 128;
/** Packets on their way at once: enough to keep the relay busy, too few to be evicted from the smallest store. */
const IN_FLIGHT = 4096;
const STALL_MS = 10_000;

/** The peers take turns to offer packets until `enough`. Returns how many there were, once all the others have each. */
async function saturate(
  peers: Peer[],
  make: () => Uint8Array,
  enough: (sent: number) => boolean,
): Promise<number> {
  let sent = 0;
  let copies = 0;
  for (const peer of peers) peer.onPacket = () => copies++;
  let progress = { copies, at: performance.now() };
  for (let done = false; !done || copies < sent * (peers.length - 1); await sleep(5)) {
    for (done ||= enough(sent); !done && sent - copies / (peers.length - 1) < IN_FLIGHT; sent += BATCH) {
      peers[(sent / BATCH) % peers.length]?.offer(Array.from({ length: BATCH }, make));
    }
    if (copies > progress.copies) progress = { copies, at: performance.now() };
    else if (performance.now() - progress.at > STALL_MS)
      throw new Error('The relay did not pass every packet on.');
  }
  return sent;
}

export function measureRelay(): Promise<{ hopDelayP99Ms: number; relayPacketsPerSecond: number }> {
  return onStage(async (stage) => {
    const peers = await stage.peers(await stage.node('relay'), NEIGHBOURS);
    const make = await packetMaker(600);
    const offeredAt: number[] = [];
    const delays: number[] = [];
    for (const peer of peers)
      peer.onPacket = (packet) => delays.push(performance.now() - (offeredAt[numberOf(packet)] ?? 0));
    // 23 ms shares no factor with the relay's beat, so the offers fall evenly within it.
    for (let i = 0; i < 100; i++, await sleep(23)) {
      offeredAt.push(performance.now());
      peers[i % NEIGHBOURS]?.offer([make()]);
    }
    await sleep(300);
    const missing = new Array<number>(100 * (NEIGHBOURS - 1) - delays.length).fill(Number.POSITIVE_INFINITY);

    const start = performance.now();
    const sent = await saturate(peers, make, () => performance.now() - start > 3000);
    return {
      hopDelayP99Ms: percentile([...delays, ...missing], 0.99),
      relayPacketsPerSecond: (1000 * sent) / (performance.now() - start),
    };
  });
}

/** Resident memory after each 200,000 packets. The store is full from the first on. */
export function measureEndurance(): Promise<{ millionPacketsMiB: number[] }> {
  return onStage(async (stage) => {
    const relay = await stage.node('relay');
    const peers = await stage.peers(relay, NEIGHBOURS);
    const make = await packetMaker(600);
    const millionPacketsMiB: number[] = [];
    for (let leg = 0; leg < 5; leg++) {
      await saturate(peers, make, (sent) => sent >= 200_000);
      millionPacketsMiB.push((await relay.usage()).rssMiB);
    }
    return { millionPacketsMiB };
  });
}

/** The relay's CPU time for each packet, after `warmUp` packets. */
function cpuPerPacket(storeMiB: number, neighbours: number, warmUp: number): Promise<number> {
  return onStage(async (stage) => {
    const relay = await stage.node('relay');
    await ask(relay, 'configure', { storeMiB });
    const peers = await stage.peers(relay, neighbours);
    const make = await packetMaker(600);
    await saturate(peers, make, (sent) => sent >= warmUp);
    const before = await relay.usage();
    const count = await saturate(peers, make, (sent) => sent >= 40_000);
    return ((await relay.usage()).cpuMs - before.cpuMs) / count;
  });
}

export async function measureScaling(): Promise<{ tenfoldStoreCost: number; tenfoldNeighboursCost: number }> {
  const [small, large] = [
    await cpuPerPacket(24, NEIGHBOURS, 25_000),
    await cpuPerPacket(240, NEIGHBOURS, 200_000),
  ];
  // The large store, since 80 shares of the small one would each be less than a batch in flight.
  const [few, many] = [
    await cpuPerPacket(240, NEIGHBOURS, 5_000),
    await cpuPerPacket(240, 10 * NEIGHBOURS, 5_000),
  ];
  return { tenfoldStoreCost: large / small, tenfoldNeighboursCost: many / few };
}
