/** Trial decryptions a second through the pool, with one worker and with two. */
import type { OwnKeys } from '../../core/crypto/engine.ts';
import { CryptoPool } from '../service/crypto/pool.ts';

const WARM_UP_MS = 700;
const SPAN_MS = 1200;

export async function decryptionsPerSecond(
  workers: number,
  keys: OwnKeys,
  packet: Uint8Array,
): Promise<number> {
  const pool = new CryptoPool({ workers });
  const keepBusy = async (ms: number): Promise<number> => {
    const start = performance.now();
    let count = 0;
    const lane = async (): Promise<void> => {
      for (; performance.now() - start < ms; count++) await pool.run('open', packet);
    };
    await Promise.all(Array.from({ length: pool.capacity }, lane));
    return (1000 * count) / (performance.now() - start);
  };
  try {
    await pool.hold(keys);
    await keepBusy(WARM_UP_MS);
    return await keepBusy(SPAN_MS);
  } finally {
    await pool.close();
  }
}
