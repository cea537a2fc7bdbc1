/** The cost of the four operations of the paper's table, on the engine that the workers run. */
import { epochAt } from '../../core/clock/epoch.ts';
import { initPairing } from '../../core/crypto/bls12-381.ts';
import { Engine, type OwnKeys, type SealRequest } from '../../core/crypto/engine.ts';
import { issueCard } from '../../core/formats/card.ts';
import { capsuleOf } from '../../core/formats/packet.ts';
import { systemRandom } from '../node/system.ts';
import { bareMclDecryption, nobleDecryption } from './baselines.ts';
import { elapsedMs, race } from './timing.ts';
import { measureWorkers, type WorkerFigures } from './workers.ts';

const ROLLOVERS = 1024;

export interface CryptoFigures extends WorkerFigures {
  keygenMs: number;
  rolloverMs: number;
  encryptMs: number;
  decryptMs: number;
  bareDecryptMs: number;
  nobleDecryptMs: number;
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
  await initPairing();
  const engine = new Engine(systemRandom);
  const epoch = epochAt(Date.now());
  const start = performance.now();
  const keys = makeIdentity(engine, epoch);
  const keygenMs = performance.now() - start;

  engine.setKeys(keys);
  const request: SealRequest = { to: keys.card, epoch, byline: 'fingerprint', body: new Uint8Array(200) };
  const packet = engine.seal(request);
  const operations = race(40, {
    encryptMs: () => engine.seal(request),
    decryptMs: () => engine.open(packet),
    bareDecryptMs: bareMclDecryption(capsuleOf(packet)),
    nobleDecryptMs: nobleDecryption(capsuleOf(packet)),
  });

  const workers = await measureWorkers(keys, packet);

  let { ratchet } = keys;
  const rollovers = elapsedMs(() => {
    for (let i = 1; i <= ROLLOVERS; i++) ratchet = engine.update({ ratchet, oldest: epoch + i });
  });
  return { keygenMs, rolloverMs: rollovers / ROLLOVERS, ...operations, ...workers };
}
