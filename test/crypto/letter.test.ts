import { sha256 } from '@noble/hashes/sha2.js';
import { beforeAll, expect, test } from 'vitest';
import { fsEncrypt } from '../../src/core/crypto/forward-secure.ts';
import { decodePublicKey } from '../../src/core/crypto/hibe.ts';
import { issueCard } from '../../src/core/formats/card.ts';
import { authorKey, writeLetter } from '../../src/core/formats/letter.ts';
import { HEADER_BYTES } from '../../src/core/formats/packet.ts';
import { concat, utf8 } from '../../src/core/util/bytes.ts';
import { LATE_EPOCH as epoch, person } from '../support/people.ts';
import { seededRandom } from '../support/seeded.ts';

const body = utf8('meet at the gate');
let alice;
let bob;
let mallory;

beforeAll(async () => {
  [alice, bob, mallory] = await Promise.all(['Alice', 'Bob', 'Mallory'].map((name) => person(name)));
});

function envelope({ hibeKey }, write) {
  return fsEncrypt(
    { publicKey: decodePublicKey(hibeKey), keyHash: sha256(hibeKey) },
    epoch,
    write,
    seededRandom(1),
  );
}

const believes = (reader, packet, card) =>
  reader.engine.authenticate({ claim: reader.engine.open(packet).claim, card });

test.each(['fingerprint', 'card'])(
  'a letter with a %s opens for its recipient alone, and names its author',
  (byline) => {
    const packet = alice.engine.seal({ to: bob.card, epoch, byline, body });
    const { claim, body: opened } = bob.engine.open(packet);
    expect([opened, claim.fingerprint, claim.card]).toEqual([
      body,
      alice.card.fingerprint,
      byline === 'card' ? alice.card : null,
    ]);
    expect(believes(bob, packet, alice.card)).toBe(true);
    expect([mallory.engine.open(packet), alice.engine.open(packet)]).toEqual([null, null]);
  },
);

test('an anonymous letter claims nothing', () => {
  expect(bob.engine.open(alice.engine.seal({ to: bob.card, epoch, byline: 'anonymous', body }))).toEqual({
    claim: null,
    body,
  });
});

test('packets come in six sizes and no larger', () => {
  const sizeFor = (length) =>
    alice.engine.seal({ to: bob.card, epoch, byline: 'fingerprint', body: new Uint8Array(length) }).length;
  expect([0, 260, 261, 1000, 3000, 6000, 16_132].map(sizeFor)).toEqual([
    512, 512, 1024, 2048, 4096, 8192, 16_384,
  ]);
  expect(() => sizeFor(16_133)).toThrow('at most 16384 bytes');
});

test('a change to the version, epoch, capsule, ciphertext or tag stops it opening', () => {
  const packet = alice.engine.seal({ to: bob.card, epoch, byline: 'fingerprint', body });
  // Bit 5 of a point's first byte is its sign, so the altered capsule is still valid.
  for (const [at, bit] of [
    [0, 2],
    [4, 1],
    [5, 32],
    [HEADER_BYTES, 1],
    [400, 1],
    [511, 1],
  ]) {
    expect(bob.engine.open(packet.with(at, packet[at] ^ bit))).toBeNull();
  }
});

test('a forged sender is refused', () => {
  const key = authorKey(mallory.secrets.exchange, bob.card, alice.card, bob.card);
  const packet = envelope(bob.card, (header) =>
    writeLetter(header, body, { byline: 'card', card: alice.card, key }),
  );
  expect(believes(bob, packet, alice.card)).toBe(false);
});

test('a letter cannot be passed on as sent to another, sent back, or sealed again', () => {
  const { claim } = mallory.engine.open(alice.engine.seal({ to: mallory.card, epoch, byline: 'card', body }));
  const again = () => concat(claim.covered.subarray(HEADER_BYTES), claim.tag);
  expect(
    [bob, alice, mallory].map((reader) => believes(reader, envelope(reader.card, again), alice.card)),
  ).toEqual([false, false, false]);
});

test("a card that borrows another's keys cannot divert a letter to them", () => {
  const borrowed = issueCard(
    { ...mallory.secrets, exchange: bob.secrets.exchange },
    { ...bob.card, name: 'Mallory' },
  );
  expect(believes(bob, alice.engine.seal({ to: borrowed, epoch, byline: 'card', body }), alice.card)).toBe(
    false,
  );
});

test('the recipient could have written the letter, so it proves nothing to others', () => {
  const key = authorKey(bob.secrets.exchange, alice.card, alice.card, bob.card);
  const packet = envelope(bob.card, (header) =>
    writeLetter(header, body, { byline: 'card', card: alice.card, key }),
  );
  expect(believes(bob, packet, alice.card)).toBe(true);
});
