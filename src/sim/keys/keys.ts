/** What a simulated person needs of cryptography: the answers to the messenger's jobs. */
import type { Card } from '../../core/formats/card.ts';
import type { Digest } from '../../core/mesh/packet-id.ts';
import type { Abilities } from '../../core/messenger/jobs.ts';

export interface Keys extends Abilities {
  card: Card;
}

export interface Cryptography {
  digest: Digest;
  makeKeys(user: number, oldest: number): Keys;
}

/** A run has no groups and no disk. */
export const NOTHING_TO_DO: Pick<Abilities, 'openPost' | 'keepGroupKey' | 'saveKeys'> = {
  openPost: () => null,
  keepGroupKey: () => undefined,
  saveKeys: () => undefined,
};
