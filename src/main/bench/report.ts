/** Which measurements there are, and how their figures read as a table. */
import type { BackendName } from '../../core/crypto/backends/backend.ts';
import { measureChatNode, measureJunk } from './chat-node.ts';
import { measureCrypto } from './crypto.ts';
import { measureEndurance, measureRelay, measureScaling } from './relay.ts';

export const MEASUREMENTS = {
  crypto: measureCrypto,
  relay: measureRelay,
  chat: measureChatNode,
  endurance: measureEndurance,
  scaling: measureScaling,
  junk: measureJunk,
};

type FiguresOf<Measure> = Measure extends () => Promise<infer Figures> ? keyof Figures : never;
type Figure = FiguresOf<(typeof MEASUREMENTS)[keyof typeof MEASUREMENTS]>;

const ROWS: Record<Figure, [label: string, unit: string]> = {
  keygenMs: ['making an identity, worst epoch', 'ms'],
  rolloverMs: ['rollover, mean of 1,024', 'ms'],
  encryptMs: ['encryption', 'ms'],
  decryptMs: ['trial decryption', 'ms'],
  bareDecryptMs: ["  the library's plain calls", 'ms'],
  nobleDecryptMs: ['  the same on @noble/curves', 'ms'],
  oneWorkerPerSecond: ['one worker', 'packets/s'],
  twoWorkersPerSecond: ['two workers', 'packets/s'],
  hopDelayP99Ms: ['delay of a hop, 99th percentile', 'ms'],
  relayPacketsPerSecond: ['relay, 8 neighbours', 'packets/s'],
  idleCpuPercent: ['idle, three neighbours', '% of a core'],
  loadedCpuPercent: ['chat node, 21 packets/s', '% of a core'],
  longestStallMs: ['  longest stall of relaying', 'ms'],
  millionPacketsMiB: ['memory over a million packets', 'MiB'],
  tenfoldStoreCost: ['ten times the store', '× the time'],
  tenfoldNeighboursCost: ['ten times the neighbours', '× the time'],
  junkDeliveredPercent: ['delivered beside junk', '%'],
  junkPeakMiB: ['  peak memory', 'MiB'],
};

/** These are also given in trial decryptions, which compares across machines. */
const RELATIVE = new Set<string>(['bareDecryptMs', 'nobleDecryptMs', 'encryptMs', 'rolloverMs', 'keygenMs']);

export function pairingRow(backend: BackendName): string {
  return `${'pairings'.padEnd(34)}${backend.padStart(8)} (${backend === 'native' ? 'blst' : 'mcl-wasm'})`;
}

export function tableRows(figures: Partial<Record<Figure, number | number[]>>): string[] {
  return Object.entries(figures).map(([figure, values]) => {
    const [label, unit] = ROWS[figure as Figure];
    const numbers = [values].flat().map((value) => value.toFixed(value < 100 ? 2 : 0));
    const row = `${label.padEnd(34)}${numbers.join(', ').padStart(8)} ${unit}`;
    if (!RELATIVE.has(figure)) return row;
    return `${row}${(Number(values) / Number(figures.decryptMs)).toFixed(2).padStart(8)} × a decryption`;
  });
}
