/** A known-answer test of every operation. It catches an addon that is stale, miscompiled or wrong for the processor. */
import { sha256, sha512 } from '@noble/hashes/sha2.js';
import { concat, fromHex, toHex, utf8 } from '../../util/bytes.ts';
import { type AnyBackend, G1_GENERATOR, G2_GENERATOR } from '../bls12-381.ts';
import type { Four } from './backend.ts';

/** A test checks that mcl-wasm gives the same. */
const ANSWER = 'ce666b86a1c31f442a241e6c37ca2a3e6e317af84c8a66b1ff3819c23e9b805f';

/** The point at infinity, and a point of the curve outside the subgroup. */
const TO_REFUSE = [`c0${'00'.repeat(47)}`, `80${'00'.repeat(46)}04`];

export function passesSelfTest(backend: AnyBackend): boolean {
  const { add, times, digitTimes, encodePoint, encodeGT } = backend;
  const s = backend.reduceScalar(sha512(utf8('fosam self-test')));
  const mix = (element: unknown): unknown => add(times(s, element), digitTimes(31, element));
  const t = mix(s);
  const p = mix(backend.decodeG1(fromHex(G1_GENERATOR)));
  const q = backend.negate(mix(backend.decodeG2(fromHex(G2_GENERATOR))));
  const multiples = backend.tabulate(q).times([s, t, add(s, t), add(t, t)]);
  const lines = multiples.map((point) => backend.precomputeLines(point)) as Four<unknown>;
  const results = concat(
    ...[p, q, ...multiples].map((point) => encodePoint(point)),
    encodeGT(backend.power(backend.pairing(p, q), t)),
    encodeGT(backend.pairingProduct([p, times(s, p), times(t, p), add(p, p)], lines)),
  );
  for (const each of lines) backend.destroyLines(each);
  return (
    toHex(sha256(results)) === ANSWER && TO_REFUSE.every((hex) => backend.decodeG1(fromHex(hex)) === null)
  );
}
