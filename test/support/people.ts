/** Identities with real keys, each with its own engine, in this thread. */

import { initPairing } from '../../src/core/crypto/bls12-381.ts';
import { Engine } from '../../src/core/crypto/engine.ts';
import { issueCard } from '../../src/core/formats/card.ts';
import { seededRandom } from './seeded.ts';

/** Near the end of the tree, where a ratchet is small and quick to make, yet still has inner nodes. */
export const LATE_EPOCH = 32 ** 5 - 3 * 1024 - 70;

export async function person(name, oldest = LATE_EPOCH) {
  await initPairing();
  const random = seededRandom(name);
  const engine = new Engine(random);
  const secrets = { signing: random(32), exchange: random(32) };
  const { publicKey, ratchet } = engine.generate(oldest);
  const card = issueCard(secrets, { serial: 1, hibeKey: publicKey, name });
  const self = {
    engine,
    secrets,
    card,
    ratchet,
    advance(epoch) {
      self.ratchet = engine.update({ ratchet: self.ratchet, oldest: epoch });
      const copy = { oldest: self.ratchet.oldest, keys: self.ratchet.keys.slice() };
      engine.setKeys({ card, exchangeSecret: secrets.exchange.slice(), ratchet: copy });
    },
  };
  self.advance(oldest);
  return self;
}
