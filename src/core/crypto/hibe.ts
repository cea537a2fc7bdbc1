/**
 * The anonymous hierarchical identity-based key encapsulation of Blazy, Kiltz and Pan
 * (ePrint 2014/581), with k = 1. [x]₁ is x·G1 and [x]₂ is x·G2; a, b, t, xᵢ, yᵢ and Zᵢ are pairs.
 *
 *   public key   [a]₁, [Zᵢ]₁ with Zᵢ = a₀·yᵢ + a₁·xᵢ, and [z]₁ with z = a₀y′ + a₁x′
 *   row(t)       [t₀, t₁, X·t, Y·t, then xᵢ·t, yᵢ·t for each deeper level]₂, X = x₀ + Σ idᵢxᵢ, Y alike
 *   node key     k = row(s·b) + [0, 0, x′, y′, 0…]₂, and the re-randomiser h = row(S·b)
 *   capsule      [r·a]₁, [r·(Z₀ + Σ idᵢZᵢ)]₁, for the secret K = e([z]₁, G2)ʳ
 *
 * To anyone without the key, a capsule looks like four random points: it names no public key.
 * Call whatever touches a secret inside `withSecrets`.
 */
import { chunks } from '../util/bytes.ts';
import type { Random } from '../util/random.ts';
import { Refusal } from '../util/refusal.ts';
import {
  add,
  decodeG1,
  decodeG2,
  digitTimes,
  encodeGT,
  encodePoints,
  type Four,
  type G1,
  G1_BYTES,
  type G2,
  G2_BYTES,
  type GT,
  generator1,
  generator2,
  type Lines,
  liftToG2,
  negate,
  pairing,
  pairingProduct,
  power,
  precomputeLines,
  randomScalar,
  type Scalar,
  times,
} from './bls12-381.ts';
import { DEPTH } from './tree.ts';

type Pair<Item> = [Item, Item];

export interface MasterSecret {
  a: Pair<Scalar>;
  b: Pair<Scalar>;
  x: Pair<Scalar>[];
  y: Pair<Scalar>[];
  /** x′ and y′. */
  prime: Pair<Scalar>;
}

export interface PublicKey {
  a: Pair<G1>;
  Z: Pair<G1>[];
  /** e([z]₁, G2), which every encapsulation to this key needs. */
  base: GT;
}

/** A leaf has nothing to delegate, so its h is empty. */
export interface NodeKey {
  k: G2[];
  h: G2[];
}

/** A leaf's key, laid out for `decapsulate`. */
export type LeafLines = Four<Lines>;

/** HIBE.KeyGen. */
export function setup(random: Random): MasterSecret {
  const pair = (): Pair<Scalar> => [randomScalar(random), randomScalar(random)];
  const levels = (): Pair<Scalar>[] => Array.from({ length: DEPTH + 1 }, pair);
  return { a: pair(), b: pair(), x: levels(), y: levels(), prime: pair() };
}

export function encodePublicKey({ a, x, y, prime }: MasterSecret): Uint8Array {
  const Z = x.flatMap((xi, i) => plus(scaled(a[0], at(y, i)), scaled(a[1], xi)));
  const z = dot(a, [prime[1], prime[0]]);
  const G = generator1();
  return encodePoints([...a, ...Z, z].map((scalar) => times(scalar, G)));
}

export function decodePublicKey(bytes: Uint8Array): PublicKey {
  const points = decodePoints(bytes);
  if (!points) throw new Refusal('cardDamaged', 'The card holds an invalid key.');
  const pair = (i: number): Pair<G1> => [at(points, 2 * i), at(points, 2 * i + 1)];
  const Z = Array.from({ length: DEPTH + 1 }, (_, i) => pair(i + 1));
  return { a: pair(0), Z, base: pairing(at(points, 2 * DEPTH + 4), generator2()) };
}

/** HIBE.SkGen, for several nodes, since points are much cheaper to make together. */
export function nodeKeys(
  master: MasterSecret,
  ids: number[][],
  random: Random,
  onProgress?: (share: number) => void,
): NodeKey[] {
  const { b, x, y } = master;
  const levels = x.map((xi, i): Pair<Scalar> => [dot(xi, b), dot(at(y, i), b)]);
  const exponents = ids.map((id) => keyExponents(master, levels, id, random));
  const points = liftToG2(
    exponents.flatMap(({ k, h }) => [...k, ...h]),
    onProgress,
  );
  return exponents.map(({ k, h }) => ({ k: points.splice(0, k.length), h: points.splice(0, h.length) }));
}

/** The scalars x of a node key's points [x]₂. `levels` are the pairs xᵢ·b, yᵢ·b; and row(s·b) = s·row(b). */
function keyExponents(
  { b, prime }: MasterSecret,
  levels: Pair<Scalar>[],
  id: number[],
  random: Random,
): { k: Scalar[]; h: Scalar[] } {
  const row = [b, combine(levels, id), ...levels.slice(id.length + 1)].flat();
  const freshRow = (): Scalar[] => {
    const s = randomScalar(random);
    return row.map((entry) => times(s, entry));
  };
  const k = freshRow().map((entry, i) => (i === 2 || i === 3 ? add(entry, at(prime, i - 2)) : entry));
  return { k, h: id.length < DEPTH ? freshRow() : [] };
}

/**
 * HIBE.Del, to the descendant that lies along `path`.
 *
 * The fresh s′ and S′ are what makes erasure stick. Without them siblings are points on one line, and
 * two that are kept give back one that was erased: k(1) = 2·k(2) − k(3).
 */
export function delegate(parent: NodeKey, path: number[], random: Random): NodeKey {
  const k = path.reduce(stepDown, parent.k);
  const h = path.reduce(stepDown, parent.h);
  const s = randomScalar(random);
  const fresh = k.map((entry, i) => add(entry, times(s, at(h, i))));
  if (k.length === rowLength(DEPTH)) return { k: fresh, h: [] };
  const S = randomScalar(random);
  return { k: fresh, h: h.map((entry) => times(S, entry)) };
}

function stepDown(row: G2[], digit: number): G2[] {
  const absorb = (i: number): G2 => add(at(row, i), digitTimes(digit, at(row, i + 2)));
  return [at(row, 0), at(row, 1), absorb(2), absorb(3), ...row.slice(6)];
}

/** HIBE.Enc. */
export function encapsulate(
  key: PublicKey,
  id: number[],
  random: Random,
): { capsule: Uint8Array; K: Uint8Array } {
  const r = randomScalar(random);
  const capsule = encodePoints([...scaled(r, key.a), ...scaled(r, combine(key.Z, id))]);
  return { capsule, K: encodeGT(power(key.base, r)) };
}

/** Four random points: what any capsule is to those without its key. */
export function randomCapsule(random: Random): Uint8Array {
  const G = generator1();
  return encodePoints(Array.from({ length: 4 }, () => times(randomScalar(random), G)));
}

export function prepareLeaf({ k }: NodeKey): LeafLines {
  return [at(k, 3), at(k, 2), negate(at(k, 0)), negate(at(k, 1))].map(precomputeLines) as LeafLines;
}

/** HIBE.Dec: K = e(c₀, k₃) · e(c₁, k₂) · e(c₂, −k₀) · e(c₃, −k₁). Under any other key, an unrelated value. */
export function decapsulate(leaf: LeafLines, capsule: Uint8Array): Uint8Array {
  const c = decodePoints(capsule);
  if (!c) throw new Refusal('packetDamaged', 'The packet is damaged: its capsule holds an invalid point.');
  return encodeGT(pairingProduct(c as Four<G1>, leaf));
}

export function nodeKeyBytes(depth: number): number {
  return G2_BYTES * rowLength(depth) * (depth < DEPTH ? 2 : 1);
}

export function encodeNodeKey({ k, h }: NodeKey): Uint8Array {
  return encodePoints([...k, ...h]);
}

export function decodeNodeKey(bytes: Uint8Array, depth: number): NodeKey {
  const points = chunks(bytes, G2_BYTES).map(decodeG2);
  return { k: points.slice(0, rowLength(depth)), h: points.slice(rowLength(depth)) };
}

function rowLength(depth: number): number {
  return 4 + 2 * (DEPTH - depth);
}

/** Infinity above all must be refused: a capsule of it gives K = 1 under every key. */
function decodePoints(bytes: Uint8Array): G1[] | null {
  const points = chunks(bytes, G1_BYTES).map(decodeG1);
  return points.every((point) => point !== null) ? points : null;
}

/** v₀ + Σ idᵢ·vᵢ. */
function combine<Element extends Scalar | G1>(v: Pair<Element>[], id: number[]): Pair<Element> {
  const term = (digit: number, [v0, v1]: Pair<Element>): Pair<Element> => [
    digitTimes(digit, v0),
    digitTimes(digit, v1),
  ];
  return id.reduce((sum, digit, i) => plus(sum, term(digit, at(v, i + 1))), at(v, 0));
}

function plus<Element extends Scalar | G1>(u: Pair<Element>, v: Pair<Element>): Pair<Element> {
  return [add(u[0], v[0]), add(u[1], v[1])];
}

function scaled<Element extends Scalar | G1>(s: Scalar, v: Pair<Element>): Pair<Element> {
  return [times(s, v[0]), times(s, v[1])];
}

function dot(u: Pair<Scalar>, v: Pair<Scalar>): Scalar {
  return add(times(u[0], v[0]), times(u[1], v[1]));
}

function at<Item>(items: Item[], index: number): Item {
  const item = items[index];
  if (item === undefined) throw new RangeError(`A key has no entry ${index}.`);
  return item;
}
