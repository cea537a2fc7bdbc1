/** The two neighbours of bench/strangers.ts. They dial only the node that their parent has started. */
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { ed25519 } from '@noble/curves/ed25519.js';
import { epochAt } from '../../src/core/clock/epoch.ts';
import { Engine } from '../../src/core/crypto/engine.ts';
import { groupEncrypt, groupKeyAt } from '../../src/core/crypto/group-key.ts';
import { encodeBody, type Payload } from '../../src/core/formats/body.ts';
import { type Card, issueCard } from '../../src/core/formats/card.ts';
import { cardFromText, cardToText, invitationFromText } from '../../src/core/formats/card-text.ts';
import { split } from '../../src/core/formats/fragments.ts';
import { MAX_STRANGERS_AGE_EPOCHS } from '../../src/core/formats/invitation.ts';
import type { Byline } from '../../src/core/formats/letter.ts';
import type { IdRange } from '../../src/core/formats/message-id.ts';
import { writePost } from '../../src/core/formats/post.ts';
import { Peer } from '../../src/main/bench/peer.ts';
import { startCryptography } from '../../src/main/crypto/start.ts';
import { parseAddress } from '../../src/main/links/address.ts';
import { systemRandom } from '../../src/main/node/system.ts';
import { HONEST_COUNT, type Kind, type Order } from './kinds.ts';

/** Sealing is slower than loopback, so packets are made beforehand for this long, and then as fast as possible. */
const STOCKING_MS = 28_000;

const [order] = (await once(process, 'message')) as [Order];
await startCryptography();
const to = cardFromText(order.card);
const group = invitationFromText(order.invitation).key;
const { publicKey: hibeKey } = new Engine(systemRandom).generate(32 ** 5 - 1);
const hex = (bytes: number): string => randomBytes(bytes).toString('hex');
const newId = (): string => `${hex(6)}0000`;
let made = 0;
/** A new epoch costs the node a leaf key, so they are spread over all that it accepts. */
const someEpoch = (): number => epochAt(Date.now()) + 10 + (made++ % 150);

/** Writes as a new person. Those with one name make the most work for whoever tells them apart. */
function author(engine = new Engine(systemRandom)): {
  card: Card;
  seal(byline: Byline, body: Uint8Array): Uint8Array;
} {
  const secrets = { signing: systemRandom(32), exchange: systemRandom(32) };
  const card = issueCard(secrets, { serial: 1, hibeKey, name: 'Coordinator' });
  engine.setKeys(null);
  engine.setKeys({ card, exchangeSecret: secrets.exchange, ratchet: { oldest: 0, keys: new Uint8Array() } });
  return { card, seal: (byline, body) => engine.seal({ to, byline, body, epoch: someEpoch() }) };
}

function bodyOf(payload: Payload, acknowledged: IdRange[] = [], name?: string): Uint8Array {
  // Falling stamps make each message sort before all the others.
  return encodeBody({
    ...payload,
    id: newId(),
    follows: false,
    stamp: 2 ** 40 - made,
    knownSerial: 1,
    acknowledged,
    name,
  });
}

function invitationOf(age: number): Uint8Array {
  const descriptor = { announcements: false, creator: hex(20), nonce: hex(16), name: 'Public' };
  const key = { group: '', epoch: Math.max(epochAt(Date.now()) - age, 0), key: systemRandom(32) };
  return bodyOf({ kind: 'invitation', invitation: { descriptor, key } });
}

const [honest, hostile] = [author(), author()];
const spare = new Engine(systemRandom);
const text = (length: number): Payload => ({ kind: 'text', text: hex(length / 2) });

const MAKERS: Record<Kind, () => Uint8Array> = {
  oldInvitations: () => hostile.seal('anonymous', invitationOf(MAX_STRANGERS_AGE_EPOCHS - 8)),
  contactsInvitations: () => hostile.seal('fingerprint', invitationOf(2 ** 20 - 8)),
  newCards: () => author(spare).seal('card', bodyOf(text(20))),
  longTexts: () => hostile.seal('anonymous', bodyOf(text(10_240))),
  fragments() {
    const [first] = split(newId(), bodyOf(text(400)), null, 260);
    return hostile.seal(made % 2 ? 'anonymous' : 'fingerprint', first?.body ?? new Uint8Array());
  },
  newMembers() {
    const secret = systemRandom(32);
    const signer = { secret, signingKey: ed25519.getPublicKey(secret) };
    const post = { group: group.group, body: bodyOf(text(20), [], 'Coordinator') };
    return groupEncrypt(
      groupKeyAt(group, someEpoch()),
      (header) => writePost(header, post, signer),
      systemRandom,
    );
  },
  manyRuns() {
    const runs = Array.from({ length: 255 }, () => ({ first: newId(), length: 0xffff }));
    return hostile.seal('fingerprint', bodyOf(text(20), runs));
  },
};

const make = MAKERS[order.kind];
const letters = Array.from({ length: HONEST_COUNT }, (_, i) =>
  honest.seal('fingerprint', i % 10 === 9 ? invitationOf(1) : bodyOf(text(20))),
);
const stock: Uint8Array[] = [];
for (const end = performance.now() + STOCKING_MS; performance.now() < end; ) stock.push(make());
process.send?.({ honest: cardToText(honest.card), hostile: cardToText(hostile.card) });
await once(process, 'message');

const [flooder, messenger] = [0, 1].map(() => new Peer(parseAddress(order.address, 'dial'))) as [Peer, Peer];
await Promise.all([flooder.greeted, messenger.greeted]);
flooder.blast(() => stock.pop() ?? make(), 8);
const start = performance.now();
for (const [i, letter] of letters.entries()) {
  const wait = start + 200 * i - performance.now();
  if (wait > 0) await sleep(wait);
  messenger.offer([letter]);
}
