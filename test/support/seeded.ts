import { createCipheriv, createHash } from 'node:crypto';
import { uniformFrom } from '../../src/core/util/random.ts';

export function seededRandom(seed) {
  const stream = createCipheriv(
    'aes-256-ctr',
    createHash('sha256').update(String(seed)).digest(),
    Buffer.alloc(16),
  );
  return (length) => new Uint8Array(stream.update(Buffer.alloc(length)));
}

export const seededUniform = (seed) => uniformFrom(seededRandom(seed));

/** For fast-check: the same cases on every run. */
export const quick = (numRuns = 200) => ({ seed: 2026, numRuns });
