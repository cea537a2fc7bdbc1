/** Trial decryptions a second through the pool, with one worker and with two. */
import type { OwnKeys } from '../../core/crypto/engine.ts';
import { CryptoPool } from '../node/workers/pool.ts';
import { median } from './timing.ts';

/** Long enough for V8 to have compiled the pairings, which takes a core from the workers. */
const WARM_UP_MS = 800;
const ROUND_MS = 400;
const ROUNDS = 5;

export interface WorkerFigures {
  oneWorkerPerSecond: number;
  twoWorkersPerSecond: number;
}

/** The two pools take turns, so that a busy machine slows both alike. */
export async function measureWorkers(keys: OwnKeys, packet: Uint8Array): Promise<WorkerFigures> {
  const [one, two] = [new CryptoPool({ workers: 1 }), new CryptoPool({ workers: 2 })];
  const rates = { one: [] as number[], two: [] as number[] };
  try {
    for (const pool of [one, two]) {
      await pool.setKeys(keys);
      await keepBusy(pool, packet, WARM_UP_MS);
    }
    for (let round = 0; round < ROUNDS; round++) {
      rates.one.push(await keepBusy(one, packet, ROUND_MS));
      rates.two.push(await keepBusy(two, packet, ROUND_MS));
    }
    return { oneWorkerPerSecond: median(rates.one), twoWorkersPerSecond: median(rates.two) };
  } finally {
    await Promise.all([one.close(), two.close()]);
  }
}

/** Returns the trial decryptions a second. */
async function keepBusy(pool: CryptoPool, packet: Uint8Array, ms: number): Promise<number> {
  const start = performance.now();
  let count = 0;
  const lane = async (): Promise<void> => {
    for (; performance.now() - start < ms; count++) await pool.run('open', packet);
  };
  await Promise.all(Array.from({ length: pool.capacity }, lane));
  return (1000 * count) / (performance.now() - start);
}
