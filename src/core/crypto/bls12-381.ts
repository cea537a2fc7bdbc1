/**
 * BLS12-381 on mcl-wasm, and the only file that knows that library. Nothing here is constant-time.
 *
 * mcl returns every value in a new typed array and computes on a WebAssembly stack that it never clears.
 * `withSecrets` tracks the first and zeroes both, so the scheme can be written as plain algebra.
 */
import mcl from 'mcl-wasm';
import { chunks, equalBytes, fromHex, zero } from '../util/bytes.ts';
import type { Random } from '../util/random.ts';

export type Scalar = mcl.Fr;
export type G1 = mcl.G1;
export type G2 = mcl.G2;
export type GT = mcl.GT;
/** The Miller-loop lines of a point of G2. They are as secret as the point: `destroyLines` when done. */
export type Lines = mcl.PrecomputedG2;

export const G1_BYTES = 48;
export const G2_BYTES = 96;
const FP_BYTES = 48;
/** Of mcl's 1 MiB of stack, these operations reach about 62 KiB. A test checks that the rest stays untouched. */
const STACK_BYTES = 128 * 1024;

const G1_GENERATOR =
  '97f1d3a73197d7942695638c4fa9ac0fc3688c4f9774b905a14e3a3f171bac586c55e83ff97a1aeffb3af00adb22c6bb';
const G2_GENERATOR =
  '93e02b6052719f607dacd3a088274f65596bd0d09920b61ab5da61bbdc7f5049334cf11213945d57e5ac7d055d042b7e' +
  '024aa2b2f08f0a91260805272dc51051c6e47ad4fa403b02b4510b647ae3d1770bac0326a805bbefd48056c8c121bdb8';

/** What mcl-wasm exports but leaves out of its typings. The tests search its memory for leftovers. */
interface Internals {
  mod: { stackSave(): number; _mclBn_getUint64NumToPrecompute(): number };
}
const internals = mcl as typeof mcl & Internals;

let loading: Promise<void> | undefined;
let tracked: { clear(): void }[] | undefined;

/** Must finish before anything else here is called. */
export function initPairing(): Promise<void> {
  loading ??= mcl.init(mcl.BLS12_381).then(() => {
    mcl.setETHserialization(true);
    // Points of G1 come from strangers. Points of G2 only ever come from our own vault.
    mcl.verifyOrderG1(true);
    mcl.verifyOrderG2(false);
  });
  return loading;
}

/** Runs `work`, then zeroes every value that it made. Only bytes and `Lines` outlive it. */
export function withSecrets<Result>(work: () => Result): Result {
  const outer = tracked;
  const values: { clear(): void }[] = [];
  tracked = values;
  try {
    return work();
  } finally {
    tracked = outer;
    for (const value of values) value.clear();
    const top = internals.mod.stackSave();
    memory().fill(0, top - STACK_BYTES, top);
  }
}

function track<Value extends { clear(): void }>(value: Value): Value {
  tracked?.push(value);
  return value;
}

function memory(): Uint8Array {
  return new Uint8Array(mcl.getMemory().buffer);
}

/** Uniform and non-zero: 64 bytes, big-endian, modulo the group order. */
export function randomScalar(random: Random): Scalar {
  const scalar = track(new mcl.Fr());
  while (scalar.isZero()) {
    const bytes = random(64);
    scalar.setBigEndianMod(bytes);
    zero(bytes);
  }
  return scalar;
}

export function smallScalar(value: number): Scalar {
  const scalar = new mcl.Fr();
  scalar.setInt(value);
  return scalar;
}

export function add<Element extends Scalar | G1 | G2>(a: Element, b: Element): Element {
  return track(mcl.add(a, b));
}

export function times<Element extends Scalar | G1 | G2>(scalar: Scalar, element: Element): Element {
  // mcl declares one overload for each of the three, and picks by the value's class.
  return track(mcl.mul(element as Scalar, scalar)) as Element;
}

export function negate(point: G2): G2 {
  return track(mcl.neg(point));
}

export function generator1(): G1 {
  return mcl.deserializeHexStrToG1(G1_GENERATOR);
}

export function generator2(): G2 {
  return decodeG2(fromHex(G2_GENERATOR));
}

/** Returns x ↦ [x]₂. Its table costs 100 multiplications to build and makes each later one three times faster. */
export function tabulateGenerator2(): (scalar: Scalar) => G2 {
  const table: G2[][] = [];
  for (let base = generator2(); table.length < 32; ) {
    const multiples = [new mcl.G2()];
    let next = base;
    for (; multiples.length < 256; next = mcl.add(next, base)) multiples.push(next);
    mcl.normalizeVec(multiples);
    table.unshift(multiples);
    base = next;
  }
  return (scalar) => {
    const digits = scalar.serialize();
    const sum = table.map((multiples, i) => multiples[digits[i] ?? 0] as G2).reduce((a, b) => add(a, b));
    zero(digits);
    return sum;
  };
}

/** A stranger's point. Null unless it is canonical, in the subgroup, and not the point at infinity. */
export function decodeG1(bytes: Uint8Array): G1 | null {
  const point = new mcl.G1();
  try {
    point.deserialize(bytes);
  } catch {
    return null;
  }
  return !point.isZero() && equalBytes(point.serialize(), bytes) ? point : null;
}

/** One of our own points. */
export function decodeG2(bytes: Uint8Array): G2 {
  const point = track(new mcl.G2());
  point.deserialize(bytes);
  return point;
}

/** Compressed, one after another. */
export function encodePoints(points: (G1 | G2)[]): Uint8Array {
  const parts = points.map((point) => point.serialize());
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  for (const [i, part] of parts.entries()) bytes.set(part, i * part.length);
  zero(...parts);
  return bytes;
}

/** Twelve coefficients in tower order, real part first. mcl writes each pair the other way round. */
export function encodeGT(element: GT): Uint8Array {
  const swapped = element.serialize();
  const bytes = new Uint8Array(swapped.length);
  for (const [i, part] of chunks(swapped, FP_BYTES).entries()) bytes.set(part, (i ^ 1) * FP_BYTES);
  zero(swapped);
  return bytes;
}

export function pairing(p: G1, q: G2): GT {
  return track(mcl.pairing(p, q));
}

export function power(base: GT, exponent: Scalar): GT {
  return track(mcl.pow(base, exponent));
}

export function precomputeLines(point: G2): Lines {
  return new mcl.PrecomputedG2(point);
}

export function destroyLines(lines: Lines): void {
  const { p: address } = lines as Lines & { p: number | null };
  if (address === null) return;
  memory().fill(0, address, address + 8 * internals.mod._mclBn_getUint64NumToPrecompute());
  lines.destroy();
}

export type Four<Item> = [Item, Item, Item, Item];

/** e(p₀, q₀) · e(p₁, q₁) · e(p₂, q₂) · e(p₃, q₃), with one final exponentiation. */
export function pairingProduct(p: Four<G1>, q: Four<Lines>): GT {
  const left = track(mcl.precomputedMillerLoop2(p[0], q[0], p[1], q[1]));
  const right = track(mcl.precomputedMillerLoop2(p[2], q[2], p[3], q[3]));
  return track(mcl.finalExp(track(mcl.mul(left, right))));
}
