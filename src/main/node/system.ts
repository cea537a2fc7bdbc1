/** What the core has passed in: the machine's clocks, randomness and hash. */
import { createHash, randomFillSync } from 'node:crypto';
import type { LocalTime } from '../../core/clock/epoch.ts';
import type { Digest } from '../../core/mesh/packet-id.ts';
import type { Random } from '../../core/util/random.ts';

export type Clock = () => LocalTime;

export function systemClock(skewMs = 0): Clock {
  return () => ({ system: Date.now() + skewMs, monotonic: performance.now() });
}

export const systemRandom: Random = (length) => randomFillSync(new Uint8Array(length));

export const systemDigest: Digest = (packet) => createHash('sha256').update(packet).digest();
