/** The nodes that have announced themselves on the local network, and which of them this one dials. */
import type { Address } from '../address.ts';

/** Three rounds of asking. */
const FORGET_MS = 95_000;
/** The lower name dials. The higher steps in after this long, in case its own firewall is in the way. */
const DEFER_MS = 10_000;
/** Anyone can announce any number of names. These leave most of the TCP links to what the user asked for. */
export const MAX_PEERS = 64;
export const MAX_PEERS_PER_HOST = 4;

export interface Dialling {
  /** Keeps a link up, and returns the function that stops that. */
  dial(address: Address): () => void;
  hasLinkWith(host: string): boolean;
}

interface Peer {
  address: Address;
  heardAt: number;
  unlinkedSince: number;
  hangUp?: () => void;
}

export class Peers {
  readonly #ownName: string;
  readonly #links: Dialling;
  readonly #peers = new Map<string, Peer>();

  constructor(ownName: string, links: Dialling) {
    this.#ownName = ownName;
    this.#links = links;
  }

  get count(): number {
    return this.#peers.size;
  }

  hear(name: string, address: Address, now: number): void {
    const known = this.#peers.get(name);
    // Names are public, so another host that uses one is not believed.
    if (known?.address.host === address.host) known.heardAt = now;
    if (known || name === this.#ownName || !this.#hasRoomFor(address.host)) return;
    const peer: Peer = { address, heardAt: now, unlinkedSince: now };
    if (this.#ownName < name) peer.hangUp = this.#links.dial(address);
    this.#peers.set(name, peer);
  }

  tick(now: number): void {
    for (const [name, peer] of this.#peers) {
      // Wi-Fi loses multicast freely, so a link that works outlasts the announcements.
      if (this.#links.hasLinkWith(peer.address.host) && !this.#isSuperseded(peer, now))
        peer.unlinkedSince = now;
      else if (now - peer.heardAt > FORGET_MS) this.#forget(name);
      else if (now - peer.unlinkedSince > DEFER_MS) peer.hangUp ??= this.#links.dial(peer.address);
    }
  }

  stop(): void {
    for (const name of this.#peers.keys()) this.#forget(name);
  }

  /** A node that restarts comes back under a new name, and the link with its host is then the new name's. */
  #isSuperseded(peer: Peer, now: number): boolean {
    const isFresh = ({ heardAt }: Peer): boolean => now - heardAt <= FORGET_MS;
    return !isFresh(peer) && this.#at(peer.address.host).some(isFresh);
  }

  #hasRoomFor(host: string): boolean {
    return this.#peers.size < MAX_PEERS && this.#at(host).length < MAX_PEERS_PER_HOST;
  }

  #at(host: string): Peer[] {
    return [...this.#peers.values()].filter(({ address }) => address.host === host);
  }

  #forget(name: string): void {
    this.#peers.get(name)?.hangUp?.();
    this.#peers.delete(name);
  }
}
