/** What the core has passed in: the machine's clocks, randomness and hash. */
import { createHash, randomFillSync } from 'node:crypto';
import type { Instant } from '../../core/clock/epoch.ts';
import type { Digest } from '../../core/mesh/packet-id.ts';
import type { Random } from '../../core/random.ts';

export type Clock = () => Instant;

export function systemClock(skewMs = 0): Clock {
  return () => ({ system: Date.now() + skewMs, steady: performance.now() });
}

export const systemRandom: Random = (length) => randomFillSync(new Uint8Array(length));

export const systemDigest: Digest = (packet) => createHash('sha256').update(packet).digest();
