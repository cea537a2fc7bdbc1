import fc from 'fast-check';
import mcl from 'mcl-wasm';
import { describe, expect, test } from 'vitest';
import { EPOCH_COUNT } from '../../src/core/clock/epoch.ts';
import * as group from '../../src/core/crypto/bls12-381.ts';
import { deriveLeaf } from '../../src/core/crypto/forward-secure.ts';
import * as hibe from '../../src/core/crypto/hibe.ts';
import { coverFrom, span } from '../../src/core/crypto/tree.ts';
import { capsuleOf } from '../../src/core/formats/packet.ts';
import { chunks, equalBytes } from '../../src/core/util/bytes.ts';
import {
  breaks,
  bytesOf,
  extrapolate,
  forceDown,
  isOne,
  nodesOf,
  opens,
  wasmMemory,
} from '../support/attack.ts';
import { onEachBackend } from '../support/backends.ts';
import { LATE_EPOCH, person } from '../support/people.ts';
import { quick, seededRandom } from '../support/seeded.ts';

const BLOCK = EPOCH_COUNT - 2 * 1024;
const sealTo = ({ engine, card }, epoch) =>
  engine.seal({ to: card, epoch, byline: 'anonymous', body: Uint8Array.of(7) });

test('a cover tiles exactly the epochs from the oldest on, with the fewest nodes', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: EPOCH_COUNT - 1 }), (oldest) => {
      const cover = coverFrom(oldest);
      const end = cover.reduce((next, { first, depth }) => {
        expect([first, first % span(depth)]).toEqual([next, 0]);
        return first + span(depth);
      }, oldest);
      expect(end).toBe(EPOCH_COUNT);
      const digitSum = [...(EPOCH_COUNT - oldest).toString(32)].reduce(
        (sum, d) => sum + Number.parseInt(d, 32),
        0,
      );
      expect(cover).toHaveLength(digitSum);
    }),
    quick(100),
  );
});

test('the largest ratchet is 221 KiB', () => {
  const bytes = coverFrom(1).reduce((sum, { depth }) => sum + hibe.nodeKeyBytes(depth), 0);
  expect(Math.ceil(bytes / 1024)).toBe(221);
});

test('after any steps and jumps, exactly the epochs from the highest so far open', async () => {
  const step = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer({ min: 4, max: 700 }));
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 3, maxLength: 4 }), async (steps) => {
      const bob = await person('Bob');
      let model = LATE_EPOCH;
      for (const by of steps) {
        bob.advance(model + by);
        model = Math.max(model, model + by);
        const opened = [-33, -1, 0, 1, 118].map(
          (ahead) => bob.engine.open(sealTo(bob, model + ahead)) !== null,
        );
        expect([bob.ratchet.oldest, ...opened]).toEqual([model, false, false, true, true, true]);
      }
    }),
    quick(4),
  );
});

describe('what is kept gives nothing erased back', () => {
  test('the attack works on siblings that share their randomness', async () => {
    const bob = await person('Bob', BLOCK);
    const [{ k, h }] = nodesOf(bob.ratchet);
    const sibling = (epoch) => hibe.delegate({ k, h }, [1, epoch - BLOCK + 1], seededRandom('reused')).k;
    expect(
      opens(extrapolate(sibling(BLOCK + 1), sibling(BLOCK + 2), -1), bob.card.hibeKey, sealTo(bob, BLOCK)),
    ).toBe(true);
  });

  test.each([
    ['leaves', 1],
    ['inner nodes', 32],
    ['both', 37],
  ])('kept %s do not open an erased epoch', async (_name, by) => {
    const bob = await person('Bob', BLOCK);
    const packets = [BLOCK, BLOCK + by - 1].map((epoch) => sealTo(bob, epoch));
    expect(packets.map((packet) => breaks(bob.ratchet, bob.card.hibeKey, packet))).toEqual([true, true]);
    bob.advance(BLOCK + by);
    expect(packets.map((packet) => breaks(bob.ratchet, bob.card.hibeKey, packet))).toEqual([false, false]);
  });

  test('kept re-randomisers do not tell whom an old packet was for', async () => {
    const bob = await person('Bob', BLOCK);
    // A re-randomiser pairs to 1 with exactly the capsules made for its owner and its epoch.
    const recognises = (h, epoch) => {
      const leaf = hibe.prepareLeaf({ k: forceDown(h, epoch), h: [] });
      const capsule = chunks(capsuleOf(sealTo(bob, epoch)), 48).map(group.decodeG1);
      return isOne(group.pairingProduct(capsule, leaf));
    };
    bob.advance(BLOCK + 32);
    const [a, b] = nodesOf(bob.ratchet);
    expect(recognises(a.h, BLOCK + 32)).toBe(true);
    expect(recognises(extrapolate(a.h, b.h, -1), BLOCK)).toBe(false);
  });

  test('each cached leaf has randomness of its own', async () => {
    const bob = await person('Bob', BLOCK);
    const random = seededRandom('cache');
    // The third entry's lines are those of k₀, which is the same for all siblings unless re-randomised.
    const linesOf = (epoch) => Buffer.from(bytesOf(deriveLeaf(bob.ratchet, epoch, random)[2]));
    expect(equalBytes(linesOf(BLOCK + 1), linesOf(BLOCK + 2))).toBe(false);
  });
});

onEachBackend((backend) => {
  test('an update zeroes the ratchet that it replaces', async () => {
    const bob = await person('Bob');
    const old = bob.ratchet.keys;
    bob.advance(LATE_EPOCH + 1);
    expect(old.every((byte) => byte === 0)).toBe(true);
  });

  // The addon's stack has a test of its own, in C.
  test.runIf(backend === 'wasm')('no operation leaves anything on the whole of the stack', async () => {
    const bob = await person('Bob', BLOCK);
    bob.advance(BLOCK + 37);
    bob.engine.open(sealTo(bob, BLOCK + 118));
    bob.engine.dummy(BLOCK);
    const top = mcl.mod.stackSave();
    expect(
      wasmMemory()
        .subarray(top - 2 ** 20, top)
        .findIndex((byte) => byte !== 0),
    ).toBe(-1);
  });

  test('values and the stack are zeroed when their scope ends, even by an error', () => {
    let scalar;
    let image;
    const work = () => {
      scalar = group.randomScalar(seededRandom('secret'));
      image = Buffer.from(bytesOf(scalar).subarray(0, 32));
      group.add(scalar, scalar);
      expect(wasmMemory().includes(image)).toBe(backend === 'wasm');
      throw new Error('stop');
    };
    expect(() => group.withSecrets(work)).toThrow('stop');
    expect([bytesOf(scalar).every((byte) => byte === 0), wasmMemory().includes(image)]).toEqual([
      true,
      false,
    ]);
  });
});
