/** The core owns no randomness: the app passes the system's, tests and the simulator a seeded stream. */
import { readUint } from './bytes.ts';

/** Returns fresh random bytes, which the caller may zero. */
export type Random = (length: number) => Uint8Array;

/** Returns a number in [0, 1). */
export type Uniform = () => number;

export function uniformFrom(random: Random): Uniform {
  return () => readUint(random(6), 0, 6) / 2 ** 48;
}
