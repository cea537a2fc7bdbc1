/**
 * Seeded randomness. Each purpose draws from its own stream, so that changing one thing in a scenario,
 * such as the vote rule, leaves the crowd, its clocks and its messages as they were.
 */
import { sha256 } from '@noble/hashes/sha2.js';
import { readUint, utf8 } from '../core/util/bytes.ts';
import type { Random, Uniform } from '../core/util/random.ts';

/** Doty-Humphrey's small fast counting generator. It is not for secrets. */
export function stream(seed: number, purpose: string): Uniform {
  const hash = sha256(utf8(`${seed}/${purpose}`));
  const state = Int32Array.from([0, 4, 8, 12], (at) => readUint(hash, at, 4));
  return () => {
    const a = state[0] as number;
    const b = state[1] as number;
    const c = state[2] as number;
    const counter = state[3] as number;
    const output = (a + b + counter) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + output;
    state[3] = counter + 1;
    return (output >>> 0) / 2 ** 32;
  };
}

export function bytesFrom(uniform: Uniform): Random {
  return (length) => Uint8Array.from({ length }, () => 256 * uniform());
}

export function eitherWay(most: number, uniform: Uniform): number {
  return (2 * uniform() - 1) * most;
}

/** Removes a random item. */
export function takeAny<Item>(items: Item[], uniform: Uniform): Item | undefined {
  const index = Math.floor(uniform() * items.length);
  const [item, last] = [items[index], items.pop()];
  if (last !== undefined && index < items.length) items[index] = last;
  return item;
}

export function shuffled<Item>(items: readonly Item[], uniform: Uniform): Item[] {
  const urn = [...items];
  return items.map(() => takeAny(urn, uniform) as Item);
}
