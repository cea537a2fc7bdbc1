import { bls12_381 as bls } from '@noble/curves/bls12-381.js';
import { beforeAll, describe, expect, test } from 'vitest';
import * as group from '../../src/core/crypto/bls12-381.ts';
import * as hibe from '../../src/core/crypto/hibe.ts';
import { hibeIdOf, leafOf } from '../../src/core/crypto/tree.ts';
import { issueCard } from '../../src/core/formats/card.ts';
import { toHex } from '../../src/core/util/bytes.ts';
import { isOne } from '../support/attack.ts';
import { onEachBackend } from '../support/backends.ts';
import { LATE_EPOCH, person } from '../support/people.ts';
import * as reference from '../support/reference.ts';
import { seededRandom } from '../support/seeded.ts';

const EPOCH = 1_016_640;
const id = hibeIdOf(leafOf(EPOCH));
const bytesOf = (key) => toHex(reference.encode([...key.k, ...key.h]));

onEachBackend(() => {
  test('every step gives the same bytes as on @noble/curves', () => {
    const [ours, theirs] = [seededRandom(1), seededRandom(1)];
    const [master, master2] = [hibe.setup(ours), reference.setup(theirs)];
    const publicKey = hibe.encodePublicKey(master);
    expect(publicKey).toHaveLength(720);
    expect(toHex(publicKey)).toBe(toHex(master2.publicKey));

    let [key] = hibe.nodeKeys(master, [id.slice(0, 1)], ours);
    let key2 = reference.nodeKey(master2, reference.digits(EPOCH).slice(0, 1), theirs);
    expect(toHex(hibe.encodeNodeKey(key))).toBe(bytesOf(key2));
    for (const [from, to] of [
      [1, 2],
      [2, 4],
      [4, 5],
    ]) {
      key = hibe.delegate(key, id.slice(from, to), ours);
      key2 = reference.delegate(key2, reference.digits(EPOCH).slice(from, to), theirs);
      expect(toHex(hibe.encodeNodeKey(key))).toBe(bytesOf(key2));
    }

    const { capsule, K } = hibe.encapsulate(hibe.decodePublicKey(publicKey), id, ours);
    const second = reference.encapsulate(master2.publicKey, EPOCH, theirs);
    expect([capsule, K].map(toHex)).toEqual([second.capsule, second.K].map(toHex));
    expect(toHex(hibe.decapsulate(hibe.prepareLeaf(key), capsule))).toBe(toHex(K));
    expect(toHex(reference.decapsulate(hibe.encodeNodeKey(key), capsule))).toBe(toHex(K));
  });

  test('a first child does not get the key of its parent', () => {
    const random = seededRandom(2);
    const master = hibe.setup(random);
    const publicKey = hibe.decodePublicKey(hibe.encodePublicKey(master));
    const firstChild = hibeIdOf(leafOf(32));
    const leaf = hibe.prepareLeaf(hibe.nodeKeys(master, [firstChild], random)[0]);
    const opens = (target) => {
      const { capsule, K } = hibe.encapsulate(publicKey, target, random);
      return toHex(hibe.decapsulate(leaf, capsule)) === toHex(K);
    };
    expect([firstChild, firstChild.slice(0, 4), hibeIdOf(leafOf(33))].map(opens)).toEqual([
      true,
      false,
      false,
    ]);
  });

  describe('invalid points', () => {
    const { Fp } = bls.fields;
    const encoding = (x, flags) => Buffer.from((x | (flags << 381n)).toString(16).padStart(96, '0'), 'hex');
    const firstX = (wanted) => {
      for (let x = 1n; ; x++)
        if (wanted(Fp.eql(Fp.pow(Fp.create(x ** 3n + 4n), (Fp.ORDER - 1n) / 2n), 1n))) return x;
    };
    /** A point of the subgroup whose x is small enough to be written as x + p too. */
    const smallPoint = () => {
      let point = bls.G1.Point.BASE;
      while (point.x + Fp.ORDER >= 1n << 381n) point = point.add(bls.G1.Point.BASE);
      return point;
    };
    const points = {
      infinity: encoding(0n, 6n),
      'infinity with stray bits': encoding(1n, 6n),
      zeros: encoding(0n, 0n),
      'off the curve': encoding(
        firstX((square) => !square),
        4n,
      ),
      'outside the subgroup': encoding(
        firstX((square) => square),
        4n,
      ),
      'of order 3': encoding(0n, 4n),
      'x not reduced': encoding(smallPoint().x + Fp.ORDER, 4n),
      'not flagged as compressed': encoding(bls.G1.Point.BASE.x, 0n),
    };
    let alice;
    beforeAll(async () => {
      alice = await person('Alice');
    });

    test.each(Object.entries(points))('%s is refused in a capsule and in a card', (_name, point) => {
      for (let i = 0; i < 4; i++) {
        const packet = alice.engine.seal({
          to: alice.card,
          epoch: LATE_EPOCH,
          byline: 'anonymous',
          body: Uint8Array.of(1),
        });
        packet.set(point, 5 + 48 * i);
        expect(() => alice.engine.open(packet)).toThrow('invalid point');
      }
      for (const i of [0, 7, 14]) {
        const hibeKey = alice.card.hibeKey.slice();
        hibeKey.set(point, 48 * i);
        const card = issueCard(alice.secrets, { serial: 2, hibeKey, name: 'Alice' });
        expect(() => alice.engine.checkCard(card)).toThrow('invalid key');
      }
    });

    test('unrefused, four points at infinity would give K = 1 under any key', () => {
      const lines = group.precomputeLines(group.generator2());
      const nowhere = group.digitTimes(0, group.generator1());
      expect(
        isOne(group.pairingProduct([nowhere, nowhere, nowhere, nowhere], [lines, lines, lines, lines])),
      ).toBe(true);
    });
  });
});
