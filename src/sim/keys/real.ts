/** The product's own cryptography: every user has a ratchet, and tries every packet with it. */
import { sha256 } from '@noble/hashes/sha2.js';
import { initPairing } from '../../core/crypto/bls12-381.ts';
import { Engine } from '../../core/crypto/engine.ts';
import { type Card, issueCard } from '../../core/formats/card.ts';
import { readUint, uint } from '../../core/util/bytes.ts';
import type { Random } from '../../core/util/random.ts';
import { stream } from '../prng.ts';
import type { Cryptography, Keys } from './keys.ts';

export async function real(seed: number): Promise<Cryptography> {
  await initPairing();
  const uniform = stream(seed, 'keys');
  const random: Random = (length) => Uint8Array.from({ length }, () => 256 * uniform());
  const cards = new Map<number, Card>();

  function makeKeys(user: number, oldest: number): Keys {
    const engine = new Engine(random);
    const secrets = { signing: random(32), exchange: random(32) };
    let { publicKey, ratchet } = engine.generate(oldest);
    const card = issueCard(secrets, { serial: 1, hibeKey: publicKey, name: `${user}` });
    // The engine zeroes what it held before, so it gets a copy of the one secret that lives on.
    const setKeys = (): void => engine.setKeys({ card, exchangeSecret: secrets.exchange.slice(), ratchet });
    cards.set(user, card);
    setKeys();
    return {
      seal: (to, epoch, message) =>
        engine.seal({ to: cards.get(to) as Card, epoch, byline: 'fingerprint', body: uint(6, message) }),
      open(packet) {
        const letter = engine.open(packet);
        return letter && readUint(letter.body, 0, 6);
      },
      eraseBefore(epoch) {
        ratchet = engine.update({ ratchet, oldest: epoch });
        setKeys();
      },
    };
  }

  return { digest: sha256, makeKeys };
}
