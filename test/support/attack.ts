/** What someone who has seized a ratchet can try against a packet, using the algebra and not the product's API. */
import { sha256 } from '@noble/hashes/sha2.js';
import mcl from 'mcl-wasm';
import { destroyLines, smallScalar } from '../../src/core/crypto/bls12-381.ts';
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
  const absorb = (r, i, d) => mcl.add(r[i], mcl.mul(r[i + 2], smallScalar(d)));
  return path.reduce((r, d) => [r[0], r[1], absorb(r, 2, d), absorb(r, 3, d), ...r.slice(6)], row);
}

/** The row that lies `steps` siblings on from `a`, on the line through `a` and its next sibling `b`. */
export function extrapolate(a, b, steps) {
  return a.map((entry, i) => mcl.add(entry, mcl.mul(mcl.sub(b[i], entry), smallScalar(steps))));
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

export const wasmMemory = () => Buffer.from(mcl.getMemory().buffer);
