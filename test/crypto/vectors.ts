/** The test vectors of docs/protocol.md, as the product computes them. `npx tsx` on this file prints them. */
import { createHash } from 'node:crypto';
import * as group from '../../src/core/crypto/bls12-381.ts';
import { Engine } from '../../src/core/crypto/engine.ts';
import { groupEncrypt, groupKeyAt } from '../../src/core/crypto/group-key.ts';
import * as hibe from '../../src/core/crypto/hibe.ts';
import { hibeIdOf, leafOf } from '../../src/core/crypto/tree.ts';
import { encodeBody } from '../../src/core/formats/body.ts';
import { issueCard } from '../../src/core/formats/card.ts';
import { encodeInvitation, groupIdOf } from '../../src/core/formats/invitation.ts';
import { writePost } from '../../src/core/formats/post.ts';
import { encodeFrame } from '../../src/core/mesh/frames.ts';
import { toHex, uint } from '../../src/core/util/bytes.ts';
import { digest, id } from '../support/network.ts';
import * as reference from '../support/reference.ts';

export const EPOCH = 1_016_640;

/** The n-th draw is the start of SHA-512(name ‖ n). */
export function vectorRandom(name) {
  let n = 0;
  return (length) =>
    new Uint8Array(createHash('sha512').update(name).update(uint(1, n++)).digest().subarray(0, length));
}

function identity(name) {
  const random = vectorRandom(name);
  const secrets = { signing: random(32), exchange: random(32) };
  const master = hibe.setup(random);
  const [leaf] = hibe.nodeKeys(master, [hibeIdOf(leafOf(EPOCH))], random);
  const card = issueCard(secrets, { serial: 1, hibeKey: hibe.encodePublicKey(master), name });
  return { secrets, card, leaf: hibe.encodeNodeKey(leaf) };
}

export async function computeVectors() {
  await group.initPairing();
  const [alice, bob] = [identity('Alice'), identity('Bob')];
  const engine = new Engine(vectorRandom('packet'));
  engine.setKeys({
    card: alice.card,
    exchangeSecret: alice.secrets.exchange,
    ratchet: { oldest: EPOCH, keys: alice.leaf },
  });
  const stamp = 1_797_724_800_000;
  const acknowledged = [{ first: 'b0b0b0b0b0b00000', length: 2 }];
  const body = encodeBody({
    kind: 'text',
    id: 'a11ce0a11ce00001',
    follows: true,
    stamp,
    knownSerial: 1,
    acknowledged,
    text: 'سلام',
  });
  const packet = engine.seal({ to: bob.card, epoch: EPOCH, byline: 'fingerprint', body });
  const cards = [bob, alice].map(({ card }) => reference.readCard(Buffer.from(card.bytes)));
  const steps = reference.open(Buffer.from(packet), bob.leaf, bob.secrets.exchange, ...cards);
  const random = vectorRandom('group');
  const descriptor = {
    announcements: false,
    creator: alice.card.fingerprint,
    nonce: toHex(random(16)),
    name: 'Medics',
  };
  const key = { group: groupIdOf(descriptor), epoch: EPOCH - 1, key: random(32) };
  const postBody = encodeBody({
    kind: 'text',
    id: 'a11ce1a11ce10000',
    follows: false,
    stamp,
    knownSerial: 0,
    acknowledged: [],
    name: 'Alice',
    text: 'hi',
  });
  const author = { signingKey: alice.card.signingKey, secret: alice.secrets.signing };
  const post = groupEncrypt(
    groupKeyAt(key, EPOCH),
    (header) => writePost(header, { ...key, body: postBody }, author),
    random,
  );
  const values = {
    pairing_sha256: digest(group.encodeGT(group.pairing(group.generator1(), group.generator2()))),
    alice_exchange_key: alice.card.exchangeKey,
    alice_fingerprint: cards[1].fingerprint,
    bob_exchange_secret: bob.secrets.exchange,
    bob_fingerprint: cards[0].fingerprint,
    bob_card: bob.card.bytes,
    bob_leaf_key: bob.leaf,
    body,
    author_key: steps.authorKey,
    letter: steps.letter,
    K_sha256: digest(steps.K),
    key_and_nonce: steps.material,
    packet,
    invitation: encodeInvitation({ descriptor, key }),
    post_body: postBody,
    post_packet: post,
    hello_frame: encodeFrame({ type: 'hello', version: 1, nonce: 0x010203040506 }),
    clock_frame: encodeFrame({ type: 'clock', time: stamp }),
    announce_frame: encodeFrame({ type: 'announce', lane: 0, ids: [id(packet)] }),
    request_frame: encodeFrame({ type: 'request', settled: 1, ids: [id(packet)] }),
    gone_frame: encodeFrame({ type: 'gone', ids: [id(packet)] }),
  };
  return Object.fromEntries(Object.entries(values).map(([name, bytes]) => [name, toHex(bytes)]));
}

if (process.argv[1]?.endsWith('vectors.ts')) {
  for (const [name, hex] of Object.entries(await computeVectors()))
    console.log(`${name}:${hex.replace(/.{1,96}/g, '\n  $&')}`);
}
