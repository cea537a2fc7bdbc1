/** What someone who has seized a ratchet can try against a packet, using the algebra and not the product's API. */
import { sha256 } from '@noble/hashes/sha2.js';
import mcl from 'mcl-wasm';
import { add, destroyLines, digitTimes, encodeGT, negate } from '../../src/core/crypto/bls12-381.ts';
import { fsDecrypt } from '../../src/core/crypto/forward-secure.ts';
import { decodeNodeKey, nodeKeyBytes, prepareLeaf } from '../../src/core/crypto/hibe.ts';
import { coverFrom, hibeIdOf, leafOf, span } from '../../src/core/crypto/tree.ts';
import { epochOf } from '../../src/core/formats/packet.ts';

export function nodesOf({ oldest, keys }) {
  let end = 0;
  return coverFrom(oldest).map((node) => {
    const start = end;
    end += nodeKeyBytes(node.depth);
    const bytes = keys.slice(start, end);
    return { ...node, bytes, ...decodeNodeKey(bytes, node.depth) };
  });
}

/** Follows the epoch's digits down from a row of any depth, whether or not the epoch lies under it. */
export function forceDown(row, epoch) {
  const path = hibeIdOf(leafOf(epoch)).slice(5 - (row.length - 4) / 2);
  const absorb = (r, i, d) => add(r[i], digitTimes(d, r[i + 2]));
  return path.reduce((r, d) => [r[0], r[1], absorb(r, 2, d), absorb(r, 3, d), ...r.slice(6)], row);
}

/** The row that lies `steps` siblings on from `a`, on the line through `a` and its next sibling `b`. */
export function extrapolate(a, b, steps) {
  const step = (i) => (steps < 0 ? add(a[i], negate(b[i])) : add(b[i], negate(a[i])));
  return a.map((entry, i) => add(entry, digitTimes(Math.abs(steps), step(i))));
}

export function opens(row, hibeKey, packet) {
  const leaf = prepareLeaf({ k: forceDown(row, epochOf(packet)), h: [] });
  const opened = fsDecrypt(leaf, sha256(hibeKey), packet) !== null;
  leaf.forEach(destroyLines);
  return opened;
}

/** Tries every key as it is, and every pair of neighbouring siblings extrapolated to the packet's epoch. */
export function breaks(ratchet, hibeKey, packet) {
  const nodes = nodesOf(ratchet);
  const extrapolated = nodes.flatMap((a, i) => {
    const b = nodes[i + 1];
    const steps = Math.floor((epochOf(packet) - a.first) / span(a.depth));
    return b?.depth === a.depth && Math.abs(steps) < 32 ? [extrapolate(a.k, b.k, steps)] : [];
  });
  return [...nodes.map(({ k }) => k), ...extrapolated].some((row) => opens(row, hibeKey, packet));
}

export const isOne = (element) => encodeGT(element).every((byte, i) => byte === (i === 47 ? 1 : 0));

/** Where a value's or a leaf's numbers lie, on either back end: a view, not a copy. */
export function bytesOf(value) {
  if (value instanceof Uint8Array) return value;
  if (value instanceof mcl.PrecomputedG2) return wasmMemory().subarray(value.p, value.p + 19_000);
  return new Uint8Array(value.a_.buffer);
}

export const wasmMemory = () => Buffer.from(mcl.getMemory().buffer);
