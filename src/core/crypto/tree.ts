/**
 * The shape of the key tree: depth 5, 32 children a node, one epoch a leaf.
 *
 * The paper's prototype has a binary tree of depth 32. Its public key is 3,408 bytes, which no QR code
 * holds; this one's is 720.
 */
import { EPOCH_COUNT } from '../clock/epoch.ts';

export const DEPTH = 5;
export const CHILDREN = 32;

/** The node `depth` levels below the root whose first epoch is `first`. */
export interface TreeNode {
  depth: number;
  first: number;
}

/** How many epochs lie under a node of this depth. */
export function span(depth: number): number {
  return CHILDREN ** (DEPTH - depth);
}

export function contains(node: TreeNode, epoch: number): boolean {
  return node.first <= epoch && epoch < node.first + span(node.depth);
}

/** A node's HIBE identity: base-32 digits, each plus one, since a zero would give a child its parent's key. */
export function hibeIdOf({ depth, first }: TreeNode): number[] {
  return Array.from({ length: depth }, (_, level) => (Math.floor(first / span(level + 1)) % CHILDREN) + 1);
}

export function leafOf(epoch: number): TreeNode {
  return { depth: DEPTH, first: epoch };
}

/** The fewest nodes below the root that cover exactly the epochs from `oldest` on, in order of time. */
export function coverFrom(oldest: number): TreeNode[] {
  const cover: TreeNode[] = [];
  for (let first = oldest, depth = DEPTH; first < EPOCH_COUNT; first += span(depth)) {
    while (depth > 1 && first % span(depth - 1) === 0) depth--;
    cover.push({ depth, first });
  }
  return cover;
}
