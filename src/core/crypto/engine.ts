/**
 * All the costly cryptography behind one object, so that it can run in a worker thread.
 * Arguments and results are plain data. `loadGroup` must have finished.
 */
import { sha256 } from '@noble/hashes/sha2.js';
import { concat, equalBytes, toHex, zero } from '../bytes.ts';
import type { Random } from '../random.ts';
import { Refusal } from '../refusal.ts';
import { type Card, checkSignature } from './card.ts';
import { fsDecrypt, fsEncrypt, type Recipient } from './envelope.ts';
import { destroyLines } from './group.ts';
import { decodePublicKey, type LeafLines } from './hibe.ts';
import {
  authorKey,
  authorTag,
  type Byline,
  type Claim,
  type Letter,
  readLetter,
  writeLetter,
} from './letter.ts';
import { epochOf, HEADER_BYTES } from './packet.ts';
import { deriveLeaf, fsKeyGen, fsUpdate, type Ratchet } from './ratchet.ts';

/** Enough for every epoch that a packet may name; 79 KiB each. */
const MAX_LEAVES = 192;
/** About 5 KiB each. */
const MAX_PEERS = 512;

export interface OwnKeys {
  card: Card;
  exchangeSecret: Uint8Array;
  ratchet: Ratchet;
}

export interface SealRequest {
  to: Card;
  epoch: number;
  byline: Byline;
  body: Uint8Array;
  /** The packet has room for at least this many bytes more than its letter. */
  padding?: number;
}

/** A card that has been checked, with what was computed from it. */
interface Peer extends Recipient {
  keyTo: Uint8Array;
  keyFrom: Uint8Array;
}

export class Engine {
  readonly #random: Random;
  readonly #leaves = new Map<number, LeafLines>();
  readonly #peers = new Map<string, Peer>();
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

  /** Takes over `keys`, or none, and zeroes whatever they supersede. */
  hold(keys: OwnKeys | null): void {
    const sameKey = keys && this.#own && equalBytes(keys.card.hibeKey, this.#own.card.hibeKey);
    for (const epoch of this.#leaves.keys()) {
      if (!sameKey || epoch < keys.ratchet.oldest) this.#forgetLeaf(epoch);
    }
    if (!sameKey) for (const id of this.#peers.keys()) this.#forgetPeer(id);
    if (this.#own) zero(this.#own.ratchet.keys, this.#own.exchangeSecret);
    this.#own = keys ? { ...keys, keyHash: sha256(keys.card.hibeKey) } : undefined;
  }

  /** Refuses a card whose signature or keys are invalid. */
  checkCard(card: Card): void {
    this.#peer(card);
  }

  seal({ to, epoch, byline, body, padding = 0 }: SealRequest): Uint8Array {
    const peer = this.#peer(to);
    const author = { byline, card: this.#keys.card, key: peer.keyTo };
    const write = (header: Uint8Array): Uint8Array =>
      concat(writeLetter(header, body, author), new Uint8Array(padding));
    return fsEncrypt(peer, epoch, write, this.#random);
  }

  /** Trial decryption of a well-formed packet. Null if it is someone else's or its key is gone. */
  open(packet: Uint8Array): Letter | null {
    const epoch = epochOf(packet);
    if (epoch < this.#keys.ratchet.oldest) return null;
    const plaintext = fsDecrypt(this.#leaf(epoch), this.#keys.keyHash, packet);
    return plaintext && readLetter(packet.subarray(0, HEADER_BYTES), plaintext);
  }

  /** Whether the owner of `card` wrote the letter that makes this claim. */
  authenticate({ claim, card }: { claim: Claim; card: Card }): boolean {
    const expected = authorTag(this.#peer(card).keyFrom, claim.covered);
    return card.fingerprint === claim.fingerprint && equalBytes(expected, claim.tag);
  }

  get #keys(): OwnKeys & { keyHash: Uint8Array } {
    if (!this.#own) throw new Refusal('locked', 'The profile is locked.');
    return this.#own;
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
