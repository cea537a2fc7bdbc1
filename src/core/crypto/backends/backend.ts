/** What a library must provide to compute in BLS12-381. Its values are its own; its bytes are the protocol's. */

export const G1_BYTES = 48;
export const G2_BYTES = 96;
/** The most scalars that a table multiplies in one call. */
export const BATCH = 64;

export type BackendName = 'native' | 'wasm';
export type Four<Item> = [Item, Item, Item, Item];

/** Every operation returns a new value, and leaves its arguments as they were. */
export interface Backend<Scalar, G1, G2, GT, Lines> {
  name: BackendName;

  /** 64 bytes, big-endian, modulo the group order. Null if that is zero. */
  reduceScalar(bytes: Uint8Array): Scalar | null;
  add<Element extends Scalar | G1 | G2>(a: Element, b: Element): Element;
  times<Element extends Scalar | G1 | G2>(scalar: Scalar, element: Element): Element;
  digitTimes<Element extends Scalar | G1 | G2>(digit: number, element: Element): Element;
  negate(point: G2): G2;
  /** A table that multiplies `point` by each of up to `BATCH` scalars. */
  tabulate(point: G2): { times(scalars: Scalar[]): G2[] };

  /** Null unless the point is canonical, on the curve, in the subgroup, and not the point at infinity. */
  decodeG1(bytes: Uint8Array): G1 | null;
  /** The same, but for the subgroup. */
  decodeG2(bytes: Uint8Array): G2 | null;
  encodePoint(point: G1 | G2): Uint8Array;
  encodeGT(element: GT): Uint8Array;

  pairing(p: G1, q: G2): GT;
  power(base: GT, exponent: Scalar): GT;
  precomputeLines(point: G2): Lines;
  pairingProduct(p: Four<G1>, q: Four<Lines>): GT;

  erase(value: Scalar | G1 | G2 | GT): void;
  destroyLines(lines: Lines): void;
  /** Zeroes whatever the library's own memory holds of past operations. */
  sweep(): void;
}
