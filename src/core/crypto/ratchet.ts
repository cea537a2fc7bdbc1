/**
 * The forward-secure private key (Canetti, Halevi and Katz): the HIBE keys of the fewest tree nodes that
 * cover every epoch from `oldest` on. Any later leaf can be derived from them, and no earlier one.
 *
 * FS.KeyGen and FS.Update are here; FS.Encrypt and FS.Decrypt are in envelope.ts.
 */
import { concat, zero } from '../bytes.ts';
import type { Random } from '../random.ts';
import { tabulateGenerator2, withSecrets } from './group.ts';
import * as hibe from './hibe.ts';
import { contains, coverFrom, DEPTH, identityOf, leafOf, type TreeNode } from './tree.ts';

export interface Ratchet {
  oldest: number;
  /** The keys of `coverFrom(oldest)`, one after another: at most 221 KiB. */
  keys: Uint8Array;
}

/** FS.KeyGen. The master secret does not outlive the call. */
export function fsKeyGen(
  oldest: number,
  random: Random,
  onProgress?: (share: number) => void,
): { publicKey: Uint8Array; ratchet: Ratchet } {
  return withSecrets(() => {
    const master = hibe.setup(random);
    const lift = tabulateGenerator2();
    const keys = coverFrom(oldest).map((node, i, cover) => {
      onProgress?.(i / cover.length);
      return withSecrets(() => hibe.encodeNodeKey(hibe.nodeKey(master, identityOf(node), lift, random)));
    });
    return { publicKey: hibe.encodePublicKey(master), ratchet: { oldest, keys: join(keys) } };
  });
}

/**
 * FS.Update, by any number of epochs. Only the one node that straddles the new `oldest` has to be split,
 * so a jump costs at most one descent. The old ratchet is zeroed.
 */
export function fsUpdate(ratchet: Ratchet, oldest: number, random: Random): Ratchet {
  if (oldest <= ratchet.oldest) return ratchet;
  const { node: straddler, key, later } = locate(ratchet, oldest);
  const split = withSecrets(() => {
    if (straddler.first === oldest) return [key.slice()];
    const parent = hibe.decodeNodeKey(key, straddler.depth);
    return coverFrom(oldest)
      .filter((node) => contains(straddler, node.first))
      .map((node) => hibe.encodeNodeKey(hibe.delegate(parent, pathBetween(straddler, node), random)));
  });
  const keys = join([...split, later]);
  zero(ratchet.keys);
  return { oldest, keys };
}

/** The key of one epoch from `oldest` on. It is randomised afresh, so it is safe to cache. */
export function deriveLeaf(ratchet: Ratchet, epoch: number, random: Random): hibe.LeafLines {
  const { node, key } = locate(ratchet, epoch);
  return withSecrets(() => {
    const held = hibe.decodeNodeKey(key, node.depth);
    const path = pathBetween(node, leafOf(epoch));
    return hibe.prepareLeaf(node.depth === DEPTH ? held : hibe.delegate(held, path, random));
  });
}

/** The node that covers `epoch`, with views of its key and of all the keys after it. */
function locate(ratchet: Ratchet, epoch: number): { node: TreeNode; key: Uint8Array; later: Uint8Array } {
  let start = 0;
  for (const node of coverFrom(ratchet.oldest)) {
    const end = start + hibe.nodeKeyBytes(node.depth);
    if (contains(node, epoch)) {
      return { node, key: ratchet.keys.subarray(start, end), later: ratchet.keys.subarray(end) };
    }
    start = end;
  }
  throw new RangeError(`No key covers epoch ${epoch}.`);
}

function pathBetween(ancestor: TreeNode, descendant: TreeNode): number[] {
  return identityOf(descendant).slice(ancestor.depth);
}

function join(secrets: Uint8Array[]): Uint8Array {
  const joined = concat(...secrets);
  zero(...secrets);
  return joined;
}
