/** Which measurements there are, and how their figures read as a table. */
import type { BackendName } from '../../core/crypto/backends/backend.ts';
import { measureChatNode, measureJunk, measureLoad } from './chat-node.ts';
import { measureCrypto } from './crypto.ts';
import { measureEndurance, measureRelay, measureScaling } from './relay.ts';

export const MEASUREMENTS = {
  crypto: measureCrypto,
  relay: measureRelay,
  chat: measureChatNode,
  load: measureLoad,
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

/** In Rust, on a Ryzen 5 5625U. */
const PAPER_MS: Partial<Record<Figure, number>> = {
  decryptMs: 1.76,
  encryptMs: 3.93,
  rolloverMs: 11.52,
  keygenMs: 160,
};

/** For the native back end. A relative figure's is in trial decryptions. */
const TARGETS: Partial<Record<Figure, ['at least' | 'at most', number]>> = {
  bareDecryptMs: ['at least', 1],
  nobleDecryptMs: ['at least', 16],
  encryptMs: ['at most', 0.8],
  rolloverMs: ['at most', 1.2],
  keygenMs: ['at most', 80],
  twoWorkersPerSecond: ['at least', 1000],
  loadedCpuPercent: ['at most', 6],
};

export function pairingRow(backend: BackendName): string {
  return `${'pairings'.padEnd(34)}${backend.padStart(8)} (${backend === 'native' ? 'blst' : 'mcl-wasm'})`;
}

export function tableRows(
  figures: Partial<Record<Figure, number | number[]>>,
  backend: BackendName,
): string[] {
  return (Object.entries(figures) as [Figure, number | number[]][]).map(([figure, values]) => {
    const [label, unit] = ROWS[figure];
    const numbers = [values].flat().map((value) => value.toFixed(value < 100 ? 2 : 0));
    const ratio = RELATIVE.has(figure) ? Number(values) / Number(figures.decryptMs) : undefined;
    const relative = ratio === undefined ? '' : `${ratio.toFixed(2).padStart(8)} × a decryption`;
    const notes = [
      PAPER_MS[figure] && `the paper: ${PAPER_MS[figure]} ms`,
      backend === 'native' && verdict(figure, ratio ?? Number(values)),
    ];
    const row = `${label.padEnd(34)}${numbers.join(', ').padStart(8)} ${unit}${relative}`;
    return `${row.padEnd(70)}${notes.filter(Boolean).join('; ')}`.trimEnd();
  });
}

function verdict(figure: Figure, value: number): string | undefined {
  if (!TARGETS[figure]) return undefined;
  const [bound, limit] = TARGETS[figure];
  const isMet = bound === 'at least' ? value >= limit : value <= limit;
  return `${bound} ${limit}: ${isMet ? 'met' : 'MISSED'}`;
}
