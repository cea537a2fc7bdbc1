/** blst and mcl-wasm give the same bytes, and refuse the same input. */
import { bls12_381 as bls } from '@noble/curves/bls12-381.js';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { BATCH } from '../../src/core/crypto/backends/backend.ts';
import * as group from '../../src/core/crypto/bls12-381.ts';
import { fromHex, toHex } from '../../src/core/util/bytes.ts';
import { startCryptography } from '../../src/main/crypto/start.ts';
import { backends } from '../support/backends.ts';
import { LATE_EPOCH, person } from '../support/people.ts';
import { quick } from '../support/seeded.ts';

const R = bls.fields.Fr.ORDER;
const P = bls.fields.Fp.ORDER;
const Z = 0xd201000000010000n;
const bytesOf = (number, length) => fromHex(number.toString(16).padStart(2 * length, '0'));

/** Gives what both computed. */
function agree(compute) {
  const [native, wasm] = [backends.native, backends.wasm].map((backend) => {
    group.setBackend(backend);
    return group.withSecrets(() => compute(backend));
  });
  expect(native).toEqual(wasm);
  return native;
}

function scalar(number) {
  if (number % R === 0n) return group.digitTimes(0, scalar(1n));
  return group.randomScalar(() => bytesOf(number, 64));
}

const hex = (...points) => toHex(group.encodePoints(points));

/** Where a carry, a reduction or a digit in base |z| runs over. */
const edge = fc
  .tuple(
    fc.constantFrom(R, 2n * R, R / 2n, Z, Z ** 2n, Z ** 3n, 2n ** 128n, 2n ** 252n, 2n ** 512n - 3n),
    fc.bigInt(-2n, 2n),
  )
  .map(([near, by]) => near + by);
const number = fc.oneof(
  fc.uint8Array({ minLength: 64, maxLength: 64 }).map((bytes) => BigInt(`0x${toHex(bytes)}`)),
  edge,
);

describe.skipIf(!backends.native)('the two back ends', () => {
  afterAll(startCryptography);

  test('agree on sums and multiples, those at infinity too', () => {
    fc.assert(
      fc.property(number, number, fc.nat(255), (a, b, digit) => {
        agree(() => {
          const [s, t] = [scalar(a), scalar(b)];
          const u = group.add(group.times(s, t), group.digitTimes(digit, t));
          const [p, q] = [group.times(s, group.generator1()), group.times(s, group.generator2())];
          const multiples = (x) => [x, group.times(u, x), group.digitTimes(digit, x), group.add(x, x)];
          return hex(...multiples(p), ...multiples(q), group.add(q, group.negate(q)));
        });
      }),
      quick(60),
    );
  });

  test('agree that a multiple of the order is no scalar', () => {
    expect(agree((backend) => [0n, R, R << 200n].map((n) => backend.reduceScalar(bytesOf(n, 64))))).toEqual([
      null,
      null,
      null,
    ]);
  });

  test('agree on pairings, their powers and their products', () => {
    const nonzero = number.filter((n) => n % R !== 0n);
    fc.assert(
      fc.property(fc.array(nonzero, { minLength: 8, maxLength: 8 }), number, (numbers, exponent) => {
        agree(() => {
          const p = numbers.slice(0, 4).map((n) => group.times(scalar(n), group.generator1()));
          const q = numbers.slice(4).map((n) => group.times(scalar(n), group.generator2()));
          const lines = q.map(group.precomputeLines);
          const results = [
            group.power(group.pairing(p[0], q[0]), scalar(exponent)),
            group.pairingProduct(p, lines),
          ];
          lines.forEach(group.destroyLines);
          return results.map((element) => toHex(group.encodeGT(element)));
        });
      }),
      quick(30),
    );
  });

  test("agree on a table's multiples, even where the last addition meets an equal or opposite point", () => {
    // The last row's term is an odd multiple of 2²⁵², and the sum before it is the same if the scalar is twice that.
    const doubled = Array.from({ length: 128 }, (_, i) => (BigInt(4 * i - 254) << 252n) + 256n * R);
    const numbers = [0n, 1n, 2n, ...doubled, ...fc.sample(number, quick(BATCH))];
    agree(() => group.liftToG2(numbers.map(scalar)).map((point) => hex(point)));
  });

  describe.each([
    ['G1', bls.G1.Point.BASE, 48],
    ['G2', bls.G2.Point.BASE, 96],
  ])('on encodings in %s', (name, base, length) => {
    const valid = fc.bigInt(1n, 2n ** 32n).map((n) => base.multiplyUnsafe(n).toBytes());
    const coordinate = fc.oneof(fc.bigInt(0n, 2n ** 381n - 1n), fc.bigInt(0n, 8n), fc.bigInt(P - 4n, P + 8n));
    const forged = fc
      .tuple(fc.bigInt(0n, 7n), coordinate, coordinate)
      .map(([flags, x1, x0]) => bytesOf((((flags << 381n) | x1) << 384n) | x0, 96).slice(0, length));
    const flipped = fc
      .tuple(valid, fc.oneof(fc.nat(7), fc.nat(8 * length - 1)))
      .map(([bytes, bit]) => bytes.with(bit >> 3, bytes[bit >> 3] ^ (128 >> (bit & 7))));
    const noise = fc.uint8Array({ minLength: length, maxLength: length });

    test('accept and refuse the same', () => {
      const accepted = new Set();
      fc.assert(
        fc.property(fc.oneof(valid, forged, forged, flipped, noise), (bytes) => {
          const again = agree((backend) => {
            const point = backend[`decode${name}`](bytes);
            return point && hex(point);
          });
          expect([null, toHex(bytes)]).toContain(again);
          accepted.add(again !== null);
        }),
        quick(600),
      );
      expect(accepted.size).toBe(2);
    });
  });

  test("make the same keys and packets, and each opens the other's", async () => {
    const lives = [];
    for (const backend of [backends.native, backends.wasm]) {
      group.setBackend(backend);
      const bob = await person('Bob');
      bob.advance(LATE_EPOCH + 1100);
      const body = Uint8Array.of(7);
      const packet = bob.engine.seal({ to: bob.card, epoch: LATE_EPOCH + 1200, byline: 'anonymous', body });
      const made = [bob.card.bytes, bob.ratchet.keys, packet, bob.engine.dummy(1)].map(toHex);
      lives.push({ backend, bob, packet, made });
    }
    expect(lives[0].made).toEqual(lives[1].made);
    for (const [i, { backend, bob }] of lives.entries()) {
      group.setBackend(backend);
      expect(bob.engine.open(lives[1 - i].packet).body[0]).toBe(7);
    }
  });
});
