/**
 * BLS12-381 on mcl-wasm, which runs anywhere. Nothing here is constant-time.
 *
 * mcl returns every value in a new typed array, and computes on a WebAssembly stack that it never clears.
 */
import mcl from 'mcl-wasm';
import { chunks, equalBytes, zero } from '../../util/bytes.ts';
import type { Backend } from './backend.ts';

const FP_BYTES = 48;
/** Of mcl's 1 MiB of stack, these operations reach about 62 KiB. A test checks that the rest stays untouched. */
const STACK_BYTES = 128 * 1024;

/** What mcl-wasm exports but leaves out of its typings. The tests search its memory for leftovers. */
interface Internals {
  mod: { stackSave(): number; _mclBn_getUint64NumToPrecompute(): number };
}
const internals = mcl as typeof mcl & Internals;

let loading: Promise<void> | undefined;

export async function wasmBackend(): Promise<typeof backend> {
  loading ??= mcl.init(mcl.BLS12_381).then(() => {
    mcl.setETHserialization(true);
    mcl.verifyOrderG1(true);
    mcl.verifyOrderG2(false);
  });
  await loading;
  return backend;
}

const backend: Backend<mcl.Fr, mcl.G1, mcl.G2, mcl.GT, mcl.PrecomputedG2> = {
  name: 'wasm',

  reduceScalar(bytes) {
    const scalar = new mcl.Fr();
    scalar.setBigEndianMod(bytes);
    return scalar.isZero() ? null : scalar;
  },
  add: (a, b) => mcl.add(a, b),
  // mcl declares one overload for each of the three, and picks by the value's class.
  times: (scalar, element) => mcl.mul(element as mcl.Fr, scalar) as typeof element,
  digitTimes(digit, element) {
    const scalar = new mcl.Fr();
    scalar.setInt(digit);
    return backend.times(scalar, element);
  },
  negate: (point) => mcl.neg(point),
  tabulate: (point) => ({ times: tabulate(point) }),

  decodeG1: (bytes) => decode(new mcl.G1(), bytes),
  decodeG2: (bytes) => decode(new mcl.G2(), bytes),
  encodePoint: (point) => point.serialize(),
  encodeGT(element) {
    // mcl writes each pair of coefficients the other way round.
    const swapped = element.serialize();
    const bytes = new Uint8Array(swapped.length);
    for (const [i, part] of chunks(swapped, FP_BYTES).entries()) bytes.set(part, (i ^ 1) * FP_BYTES);
    zero(swapped);
    return bytes;
  },

  pairing: (p, q) => mcl.pairing(p, q),
  power: (base, exponent) => mcl.pow(base, exponent),
  precomputeLines: (point) => new mcl.PrecomputedG2(point),
  pairingProduct(p, q) {
    const left = mcl.precomputedMillerLoop2(p[0], q[0], p[1], q[1]);
    const right = mcl.precomputedMillerLoop2(p[2], q[2], p[3], q[3]);
    const loops = mcl.mul(left, right);
    const product = mcl.finalExp(loops);
    for (const step of [left, right, loops]) step.clear();
    return product;
  },

  erase: (value) => value.clear(),
  destroyLines(lines) {
    const { p: address } = lines as mcl.PrecomputedG2 & { p: number | null };
    if (address === null) return;
    memory().fill(0, address, address + 8 * internals.mod._mclBn_getUint64NumToPrecompute());
    lines.destroy();
  },
  sweep() {
    const top = internals.mod.stackSave();
    memory().fill(0, top - STACK_BYTES, top);
  },
};

function memory(): Uint8Array {
  return new Uint8Array(mcl.getMemory().buffer);
}

function decode<Point extends mcl.G1 | mcl.G2>(point: Point, bytes: Uint8Array): Point | null {
  try {
    point.deserialize(bytes);
  } catch {
    return null;
  }
  const canonical = point.serialize();
  const isValid = !point.isZero() && equalBytes(canonical, bytes);
  zero(canonical);
  return isValid ? point : null;
}

/** The table costs 100 multiplications to build, and makes each later one three times faster. */
function tabulate(point: mcl.G2): (scalars: mcl.Fr[]) => mcl.G2[] {
  const table: mcl.G2[][] = [];
  for (let base = point; table.length < 32; ) {
    const multiples = [new mcl.G2()];
    let next = base;
    for (; multiples.length < 256; next = mcl.add(next, base)) multiples.push(next);
    mcl.normalizeVec(multiples);
    table.unshift(multiples);
    base = next;
  }
  return (scalars) =>
    scalars.map((scalar) => {
      const digits = scalar.serialize();
      const product = table.reduce((sum, multiples, i) => {
        const next = mcl.add(sum, multiples[digits[i] ?? 0] as mcl.G2);
        sum.clear();
        return next;
      }, new mcl.G2());
      zero(digits);
      return product;
    });
}
