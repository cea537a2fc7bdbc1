/** The product's own cryptography: every user has a ratchet, and tries every packet with it. */
import { sha256 } from '@noble/hashes/sha2.js';
import { initPairing } from '../../core/crypto/bls12-381.ts';
import { Engine } from '../../core/crypto/engine.ts';
import { issueCard } from '../../core/formats/card.ts';
import { bytesFrom, stream } from '../prng.ts';
import { type Cryptography, type Keys, NOTHING_TO_DO } from './keys.ts';

export async function real(seed: number): Promise<Cryptography> {
  await initPairing();
  const random = bytesFrom(stream(seed, 'keys'));

  function makeKeys(user: number, oldest: number): Keys {
    const engine = new Engine(random);
    const secrets = { signing: random(32), exchange: random(32) };
    let { publicKey, ratchet } = engine.generate(oldest);
    const card = issueCard(secrets, { serial: 1, hibeKey: publicKey, name: `${user}` });
    // The engine zeroes what it held before, so it gets a copy of the one secret that lives on.
    const setKeys = (): void => engine.setKeys({ card, exchangeSecret: secrets.exchange.slice(), ratchet });
    setKeys();
    return {
      ...NOTHING_TO_DO,
      card,
      seal: (request) => engine.seal(request),
      dummy: (epoch) => engine.dummy(epoch),
      open: (packet) => engine.open(packet),
      authenticate: (letter) => engine.authenticate(letter),
      eraseBefore(epoch) {
        ratchet = engine.update({ ratchet, oldest: epoch });
        setKeys();
      },
    };
  }

  return { digest: sha256, makeKeys };
}
