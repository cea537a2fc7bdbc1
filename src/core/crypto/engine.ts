/**
 * All the costly cryptography behind one object, so that it can run in a worker thread.
 * Arguments and results are plain data. `initPairing` must have finished.
 */
import { sha256 } from '@noble/hashes/sha2.js';
import { type Card, checkSignature } from '../formats/card.ts';
import type { GroupKey } from '../formats/invitation.ts';
import {
  authorKey,
  authorTag,
  type Byline,
  type Letter,
  readLetter,
  type UnverifiedSender,
  writeLetter,
} from '../formats/letter.ts';
import { epochOf, HEADER_BYTES } from '../formats/packet.ts';
import { type Post, readPost, writePost } from '../formats/post.ts';
import { concat, equalBytes, toHex, zero } from '../util/bytes.ts';
import type { Random } from '../util/random.ts';
import { profileLocked, Refusal } from '../util/refusal.ts';
import { destroyLines } from './bls12-381.ts';
import { dummyPacket } from './dummy.ts';
import {
  deriveLeaf,
  fsDecrypt,
  fsEncrypt,
  fsKeyGen,
  fsUpdate,
  type Ratchet,
  type Recipient,
} from './forward-secure.ts';
import { GroupKeyCache, groupDecrypt, groupEncrypt, groupKeyAt } from './group-key.ts';
import { decodePublicKey, type LeafLines } from './hibe.ts';

/** Enough for every epoch that a packet may name; 79 KiB each. */
const MAX_LEAVES = 192;
/** About 5 KiB each. */
const MAX_PEERS = 512;

export interface OwnKeys {
  card: Card;
  exchangeSecret: Uint8Array;
  ratchet: Ratchet;
  /** The signing secret is here only to sign posts. */
  groups?: { signingSecret: Uint8Array; keys: GroupKey[] };
}

/** A letter or a post. The packet has room for `padding` more bytes than it needs. */
export type Plaintext =
  { to: Card; byline: Byline; body: Uint8Array; padding?: number } | { group: string; body: Uint8Array };

export type SealRequest = Plaintext & { epoch: number };

/** A card that has been checked, with what was computed from it. */
interface Peer extends Recipient {
  keyTo: Uint8Array;
  keyFrom: Uint8Array;
}

export class Engine {
  readonly #random: Random;
  readonly #leaves = new Map<number, LeafLines>();
  readonly #peers = new Map<string, Peer>();
  #groups = new Map<string, GroupKeyCache>();
  #own: (OwnKeys & { keyHash: Uint8Array }) | undefined;

  constructor(random: Random) {
    this.#random = random;
  }

  generate(oldest: number, onProgress?: (share: number) => void): ReturnType<typeof fsKeyGen> {
    return fsKeyGen(oldest, this.#random, onProgress);
  }

  update({ ratchet, oldest }: { ratchet: Ratchet; oldest: number }): Ratchet {
    return fsUpdate(ratchet, oldest, this.#random);
  }

  updateGroups({ keys, oldest }: { keys: GroupKey[]; oldest: number }): GroupKey[] {
    return keys.map((key) => groupKeyAt(key, oldest));
  }

  /** Takes over `keys`, or none, and zeroes whatever they supersede. */
  setKeys(keys: OwnKeys | null): void {
    const sameKey = keys && this.#own && equalBytes(keys.card.hibeKey, this.#own.card.hibeKey);
    for (const epoch of this.#leaves.keys()) {
      if (!sameKey || epoch < keys.ratchet.oldest) this.#forgetLeaf(epoch);
    }
    if (!sameKey) for (const id of this.#peers.keys()) this.#forgetPeer(id);
    if (this.#own) zero(this.#own.ratchet.keys, this.#own.exchangeSecret);
    if (this.#own?.groups) zero(this.#own.groups.signingSecret);
    for (const cache of this.#groups.values()) cache.destroy();
    this.#groups = new Map(keys?.groups?.keys.map((key) => [key.group, new GroupKeyCache(key)]));
    this.#own = keys ? { ...keys, keyHash: sha256(keys.card.hibeKey) } : undefined;
  }

  /** Refuses a card whose signature or keys are invalid. */
  checkCard(card: Card): void {
    this.#peer(card);
  }

  seal(request: SealRequest): Uint8Array {
    if ('group' in request) return this.#sealPost(request);
    const { to, epoch, byline, body, padding = 0 } = request;
    const peer = this.#peer(to);
    const author = { byline, card: this.#keys.card, key: peer.keyTo };
    const write = (header: Uint8Array): Uint8Array =>
      concat(writeLetter(header, body, author), new Uint8Array(padding));
    return fsEncrypt(peer, epoch, write, this.#random);
  }

  dummy(epoch: number): Uint8Array {
    return dummyPacket(epoch, this.#random);
  }

  /** Trial decryption of a well-formed packet. Null if it is someone else's or its key is gone. */
  open(packet: Uint8Array): Letter | Post | null {
    const epoch = epochOf(packet);
    if (epoch < this.#keys.ratchet.oldest) return null;
    const plaintext = fsDecrypt(this.#leaf(epoch), this.#keys.keyHash, packet);
    return plaintext ? readLetter(packet.subarray(0, HEADER_BYTES), plaintext) : this.openPost(packet);
  }

  /** As `open`, with the groups' keys alone. */
  openPost(packet: Uint8Array): Post | null {
    const epoch = epochOf(packet);
    for (const [group, cache] of this.#groups) {
      const key = cache.at(epoch);
      const post = key.epoch === epoch && groupDecrypt(key, packet);
      if (post) return readPost(packet.subarray(0, HEADER_BYTES), group, post);
    }
    return null;
  }

  /** Whether the owner of `card` wrote the letter that makes this claim. */
  authenticate({ claim, card }: { claim: UnverifiedSender; card: Card }): boolean {
    const expected = authorTag(this.#peer(card).keyFrom, claim.covered);
    return card.fingerprint === claim.fingerprint && equalBytes(expected, claim.tag);
  }

  get #keys(): OwnKeys & { keyHash: Uint8Array } {
    if (!this.#own) throw profileLocked();
    return this.#own;
  }

  #sealPost({ group, body, epoch }: { group: string; body: Uint8Array; epoch: number }): Uint8Array {
    const { card, groups } = this.#keys;
    const key = this.#groups.get(group)?.at(epoch);
    if (!groups || !key) throw new Refusal('unknownGroup', 'You are not in that group.');
    const author = { signingKey: card.signingKey, secret: groups.signingSecret };
    return groupEncrypt(key, (header) => writePost(header, { group, body }, author), this.#random);
  }

  #leaf(epoch: number): LeafLines {
    const cached = this.#leaves.get(epoch);
    if (cached) return cached;
    if (this.#leaves.size >= MAX_LEAVES) this.#forgetLeaf(Math.max(...this.#leaves.keys()));
    const leaf = deriveLeaf(this.#keys.ratchet, epoch, this.#random);
    this.#leaves.set(epoch, leaf);
    return leaf;
  }

  #forgetLeaf(epoch: number): void {
    this.#leaves.get(epoch)?.forEach(destroyLines);
    this.#leaves.delete(epoch);
  }

  #peer(card: Card): Peer {
    const id = toHex(sha256(card.bytes));
    const cached = this.#peers.get(id);
    if (cached) return cached;
    checkSignature(card);
    const { exchangeSecret, card: own } = this.#keys;
    const peer = {
      publicKey: decodePublicKey(card.hibeKey),
      keyHash: sha256(card.hibeKey),
      keyTo: authorKey(exchangeSecret, card, own, card),
      keyFrom: authorKey(exchangeSecret, card, card, own),
    };
    const [eldest] = this.#peers.keys();
    if (eldest && this.#peers.size >= MAX_PEERS) this.#forgetPeer(eldest);
    this.#peers.set(id, peer);
    return peer;
  }

  #forgetPeer(id: string): void {
    const peer = this.#peers.get(id);
    if (peer) zero(peer.keyTo, peer.keyFrom);
    this.#peers.delete(id);
  }
}
