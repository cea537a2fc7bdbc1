/**
 * The forward-secure private key (Canetti, Halevi and Katz): the HIBE keys of the fewest tree nodes that
 * cover every epoch from `oldest` on. Any later leaf can be derived from them, and no earlier one.
 *
 * These are the paper's FS.KeyGen, FS.Update, FS.Encrypt and FS.Decrypt.
 */

import { capsuleOf, encodeHeader } from '../formats/packet.ts';
import { concat, zero } from '../util/bytes.ts';
import type { Random } from '../util/random.ts';
import { decrypt, encrypt, type Write } from './aead.ts';
import { withSecrets } from './bls12-381.ts';
import * as hibe from './hibe.ts';
import { contains, coverFrom, DEPTH, hibeIdOf, leafOf, type TreeNode } from './tree.ts';

export interface Ratchet {
  oldest: number;
  /** The keys of `coverFrom(oldest)`, one after another: at most 221 KiB. */
  keys: Uint8Array;
}

export interface Recipient {
  publicKey: hibe.PublicKey;
  /** SHA-256 of the encoded public key. It ties the packet's key to this recipient. */
  keyHash: Uint8Array;
}

/** FS.KeyGen. The master secret does not outlive the call. */
export function fsKeyGen(
  oldest: number,
  random: Random,
  onProgress?: (share: number) => void,
): { publicKey: Uint8Array; ratchet: Ratchet } {
  return withSecrets(() => {
    const master = hibe.setup(random);
    const keys = hibe
      .nodeKeys(master, coverFrom(oldest).map(hibeIdOf), random, onProgress)
      .map(hibe.encodeNodeKey);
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

/** FS.Encrypt: a HIBE capsule for the target epoch, then the plaintext under its secret. */
export function fsEncrypt(recipient: Recipient, epoch: number, write: Write, random: Random): Uint8Array {
  const id = hibeIdOf(leafOf(epoch));
  const { capsule, K } = withSecrets(() => hibe.encapsulate(recipient.publicKey, id, random));
  const packet = encrypt(K, recipient.keyHash, encodeHeader(epoch, capsule), write);
  zero(K);
  return packet;
}

/** FS.Decrypt: the padded plaintext, or null if the packet is someone else's. */
export function fsDecrypt(leaf: hibe.LeafLines, keyHash: Uint8Array, packet: Uint8Array): Uint8Array | null {
  const K = withSecrets(() => hibe.decapsulate(leaf, capsuleOf(packet)));
  const plaintext = decrypt(K, keyHash, packet);
  zero(K);
  return plaintext;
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
  return hibeIdOf(descendant).slice(ancestor.depth);
}

function join(secrets: Uint8Array[]): Uint8Array {
  const joined = concat(...secrets);
  zero(...secrets);
  return joined;
}
