/**
 * BLS12-381 on blst, through the addon in native/. It is constant-time.
 *
 * The addon keeps nothing, and wipes its stack after each call. A value is one of blst's structures in an array
 * of ours, so zeroing the array erases it.
 */
import { chunks, zero } from '../../util/bytes.ts';
import { BATCH, type Backend } from './backend.ts';

type Value = Uint8Array;
type Group = 'Scalar' | 'G1' | 'G2';

/** The table in native/operations.c. An argument of the wrong length is a TypeError. */
export type Addon = Record<
  | `${'add' | 'times' | 'digitTimes'}${Group}`
  | `encode${'G1' | 'G2' | 'GT'}`
  | `${'negate' | 'tabulate' | 'tableTimes'}G2`
  | 'precomputeLines'
  | 'pairing'
  | 'pairingProduct'
  | 'power',
  (...inputs: Value[]) => Value
> &
  Record<
    'reduceScalar' | 'decodeG1' | 'decodeG2' | 'plainDecapsulation',
    (bytes: Uint8Array) => Value | null
  >;

/** The sizes of blst_fr, blst_p1 and blst_p2. */
const SIZES = { Scalar: 32, G1: 144, G2: 288 };

function groupOf({ length }: Value): Group {
  if (length === SIZES.Scalar) return 'Scalar';
  return length === SIZES.G1 ? 'G1' : 'G2';
}

export function nativeBackend(addon: Addon): Backend<Value, Value, Value, Value, Value> {
  return {
    name: 'native',

    reduceScalar: addon.reduceScalar,
    add: (a, b) => addon[`add${groupOf(a)}`](a, b) as typeof a,
    times: (scalar, element) => addon[`times${groupOf(element)}`](scalar, element) as typeof element,
    digitTimes: (digit, element) =>
      addon[`digitTimes${groupOf(element)}`](Uint8Array.of(digit), element) as typeof element,
    negate: addon.negateG2,
    tabulate(point) {
      const table = addon.tabulateG2(point);
      const times = (scalars: Value[]): Value[] => {
        // The addon always takes a whole batch. The rest of it are zeros, whose products are dropped.
        const batch = new Uint8Array(BATCH * SIZES.Scalar);
        for (const [i, scalar] of scalars.entries()) batch.set(scalar, i * SIZES.Scalar);
        const products = addon.tableTimesG2(batch, table);
        zero(batch);
        return chunks(products, SIZES.G2).slice(0, scalars.length);
      };
      return { times };
    },

    decodeG1: addon.decodeG1,
    decodeG2: addon.decodeG2,
    encodePoint: (point) => (groupOf(point) === 'G1' ? addon.encodeG1(point) : addon.encodeG2(point)),
    encodeGT: addon.encodeGT,

    pairing: addon.pairing,
    power: addon.power,
    precomputeLines: addon.precomputeLines,
    pairingProduct: (p, q) => addon.pairingProduct(...p, ...q),

    erase: zero,
    destroyLines: zero,
    sweep: () => undefined,
  };
}
