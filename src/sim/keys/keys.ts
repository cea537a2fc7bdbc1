/** What a simulated user needs of cryptography. A packet carries the number of one message. */
import type { Digest } from '../../core/mesh/packet-id.ts';

export interface Keys {
  seal(to: number, epoch: number, message: number): Uint8Array;
  /** Null if the packet is someone else's, or its key has been erased. */
  open(packet: Uint8Array): number | null;
  eraseBefore(epoch: number): void;
}

export interface Cryptography {
  digest: Digest;
  /** Every user must have keys before the first message is sealed. */
  makeKeys(user: number, oldest: number): Keys;
}
