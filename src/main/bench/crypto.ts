/** The cost of the four operations of the paper's table, on the engine that the workers run. */
import { epochAt } from '../../core/clock/epoch.ts';
import { Engine, type OwnKeys, type SealRequest } from '../../core/crypto/engine.ts';
import type { Ratchet } from '../../core/crypto/forward-secure.ts';
import { CHILDREN } from '../../core/crypto/tree.ts';
import { issueCard } from '../../core/formats/card.ts';
import { capsuleOf } from '../../core/formats/packet.ts';
import { choosePairing } from '../crypto/pairing.ts';
import { startCryptography } from '../crypto/start.ts';
import { systemRandom } from '../node/system.ts';
import { bareDecryption, nobleDecryption } from './baselines.ts';
import { costMs, median, race } from './timing.ts';
import { measureWorkers, type WorkerFigures } from './workers.ts';

/** Its ratchet has 31 keys at every depth: 2,356 points. */
const WORST_EPOCH = 1;
/** Eight rounds of 128 rollovers hold 32 splits of a leaves' parent and one of a grandparent, as a node's life does. */
const ROUNDS = 8;
const ROLLOVERS = CHILDREN ** 2 / ROUNDS;

export interface CryptoFigures extends WorkerFigures {
  decryptMs: number;
  bareDecryptMs: number;
  nobleDecryptMs: number;
  encryptMs: number;
  rolloverMs: number;
  keygenMs: number;
}

function makeIdentity(engine: Engine, epoch: number): OwnKeys {
  const secrets = { signing: systemRandom(32), exchange: systemRandom(32) };
  const { publicKey, ratchet } = engine.generate(epoch);
  return {
    card: issueCard(secrets, { serial: 1, hibeKey: publicKey, name: '' }),
    exchangeSecret: secrets.exchange,
    ratchet,
  };
}

export async function measureCrypto(): Promise<CryptoFigures> {
  await startCryptography();
  const engine = new Engine(systemRandom);
  const epoch = epochAt(Date.now());
  const keys = makeIdentity(engine, epoch);
  engine.setKeys(keys);
  const request: SealRequest = { to: keys.card, epoch, byline: 'fingerprint', body: new Uint8Array(200) };
  const packet = engine.seal(request);
  const contenders = {
    decryptMs: () => engine.open(packet),
    bareDecryptMs: bareDecryption(choosePairing(), capsuleOf(packet)),
    encryptMs: () => engine.seal(request),
  };
  const noble = { nobleDecryptMs: nobleDecryption(capsuleOf(packet)) };

  let ratchet: Ratchet = { oldest: epoch, keys: keys.ratchet.keys.slice() };
  const rollOver = (): void => {
    for (let i = 0; i < ROLLOVERS; i++) ratchet = engine.update({ ratchet, oldest: ratchet.oldest + 1 });
  };
  const rounds = Array.from({ length: ROUNDS }, () => ({
    ...race(25, contenders),
    ...race(5, noble),
    rolloverMs: costMs(rollOver) / ROLLOVERS,
    keygenMs: costMs(() => makeIdentity(engine, WORST_EPOCH)),
  }));
  const typical = (figure: keyof (typeof rounds)[number]): number =>
    median(rounds.map((round) => round[figure]));
  return {
    decryptMs: typical('decryptMs'),
    bareDecryptMs: typical('bareDecryptMs'),
    nobleDecryptMs: typical('nobleDecryptMs'),
    encryptMs: typical('encryptMs'),
    rolloverMs: rounds.reduce((sum, round) => sum + round.rolloverMs, 0) / ROUNDS,
    keygenMs: typical('keygenMs'),
    ...(await measureWorkers(keys, packet)),
  };
}
