/**
 * The pairing groups of BLS12-381, on one of two back ends that give the same bytes: blst, if the main process
 * hands over the addon, and otherwise mcl-wasm.
 *
 * Every operation makes a new value. `withSecrets` tracks and zeroes them, so the scheme can be written as
 * plain algebra.
 */
import { concat, fromHex, zero } from '../util/bytes.ts';
import type { Random } from '../util/random.ts';
import { Refusal } from '../util/refusal.ts';
import { BATCH, type Backend, type Four, G1_BYTES, G2_BYTES } from './backends/backend.ts';

export { type Four, G1_BYTES, G2_BYTES };

declare const kind: unique symbol;
export type Scalar = { [kind]: 'scalar' };
export type G1 = { [kind]: 'G1' };
export type G2 = { [kind]: 'G2' };
export type GT = { [kind]: 'GT' };
/** The Miller-loop lines of a point of G2. They are as secret as the point: `destroyLines` when done. */
export type Lines = { [kind]: 'lines' };

type Value = Scalar | G1 | G2 | GT;
type Opaque = Backend<Scalar, G1, G2, GT, Lines>;
export type AnyBackend = Backend<unknown, unknown, unknown, unknown, unknown>;

export const G1_GENERATOR =
  '97f1d3a73197d7942695638c4fa9ac0fc3688c4f9774b905a14e3a3f171bac586c55e83ff97a1aeffb3af00adb22c6bb';
export const G2_GENERATOR =
  '93e02b6052719f607dacd3a088274f65596bd0d09920b61ab5da61bbdc7f5049334cf11213945d57e5ac7d055d042b7e' +
  '024aa2b2f08f0a91260805272dc51051c6e47ad4fa403b02b4510b647ae3d1770bac0326a805bbefd48056c8c121bdb8';

let backend: Opaque;
let tracked: Value[] | undefined;

/** A value means nothing to any back end but the one that made it, so this comes before all else. */
export function setBackend(chosen: AnyBackend): void {
  backend = chosen as Opaque;
}

/** Loads mcl-wasm unless a back end has been chosen. Must finish before anything below is called. */
export async function initPairing(): Promise<void> {
  if (backend) return;
  const { wasmBackend } = await import('./backends/wasm.ts');
  const wasm: AnyBackend = await wasmBackend();
  backend ??= wasm as Opaque;
}

/** Runs `work`, then zeroes every value that it made. Only bytes and `Lines` outlive it. */
export function withSecrets<Result>(work: () => Result): Result {
  const outer = tracked;
  const values: Value[] = [];
  tracked = values;
  try {
    return work();
  } finally {
    tracked = outer;
    for (const value of values) backend.erase(value);
    backend.sweep();
  }
}

function track<Made extends Value>(value: Made): Made {
  tracked?.push(value);
  return value;
}

/** Uniform and non-zero: 64 bytes, big-endian, modulo the group order. */
export function randomScalar(random: Random): Scalar {
  for (;;) {
    const bytes = random(64);
    const scalar = backend.reduceScalar(bytes);
    zero(bytes);
    if (scalar) return track(scalar);
  }
}

export function add<Element extends Scalar | G1 | G2>(a: Element, b: Element): Element {
  return track(backend.add(a, b));
}

export function times<Element extends Scalar | G1 | G2>(scalar: Scalar, element: Element): Element {
  return track(backend.times(scalar, element));
}

/** `times` for a public number from 0 to 255, at a tenth of the cost. */
export function digitTimes<Element extends Scalar | G1 | G2>(digit: number, element: Element): Element {
  if (digit !== (digit & 255)) throw new RangeError(`${digit} is not a digit.`);
  return track(backend.digitTimes(digit, element));
}

export function negate(point: G2): G2 {
  return track(backend.negate(point));
}

export function generator1(): G1 {
  return decodeG1(fromHex(G1_GENERATOR)) as G1;
}

export function generator2(): G2 {
  return decodeG2(fromHex(G2_GENERATOR));
}

/** x ↦ [x]₂ for many scalars. It builds a table first, which pays from a few dozen on. */
export function liftToG2(scalars: Scalar[], onProgress?: (share: number) => void): G2[] {
  const table = backend.tabulate(generator2());
  const points: G2[] = [];
  while (points.length < scalars.length) {
    onProgress?.(points.length / scalars.length);
    points.push(...table.times(scalars.slice(points.length, points.length + BATCH)).map(track));
  }
  return points;
}

/** A stranger's point. Null unless it is canonical, in the subgroup, and not the point at infinity. */
export function decodeG1(bytes: Uint8Array): G1 | null {
  return bytes.length === G1_BYTES ? backend.decodeG1(bytes) : null;
}

/** One of our own points. They only ever come from the vault, which is authenticated, so their order is not checked. */
export function decodeG2(bytes: Uint8Array): G2 {
  const point = bytes.length === G2_BYTES && backend.decodeG2(bytes);
  if (!point) throw new Refusal('vaultDamaged', 'The vault is damaged: a key holds an invalid point.');
  return track(point);
}

/** Compressed, one after another. */
export function encodePoints(points: (G1 | G2)[]): Uint8Array {
  const parts = points.map((point) => backend.encodePoint(point));
  const bytes = concat(...parts);
  zero(...parts);
  return bytes;
}

/** Twelve coefficients in tower order, real part first. */
export function encodeGT(element: GT): Uint8Array {
  return backend.encodeGT(element);
}

export function pairing(p: G1, q: G2): GT {
  return track(backend.pairing(p, q));
}

export function power(base: GT, exponent: Scalar): GT {
  return track(backend.power(base, exponent));
}

export function precomputeLines(point: G2): Lines {
  return backend.precomputeLines(point);
}

export function destroyLines(lines: Lines): void {
  backend.destroyLines(lines);
}

/** e(p₀, q₀) · e(p₁, q₁) · e(p₂, q₂) · e(p₃, q₃), with one final exponentiation. */
export function pairingProduct(p: Four<G1>, q: Four<Lines>): GT {
  return track(backend.pairingProduct(p, q));
}
