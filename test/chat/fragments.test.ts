import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Reassembler, split } from '../../src/core/formats/fragments.ts';
import { party } from '../support/party.ts';
import { quick, seededRandom } from '../support/seeded.ts';

const random = seededRandom(1);
const { card } = party('A');
const from = (source, share = source) => ({ source, share });
const piecesOf = (body, withCard = null, id = 0) =>
  split(id.toString(16).padStart(16, '0'), body, withCard, 260).map((fragment) => fragment.body);

test('fragments join in any order, from one source only, and are given up in time', () => {
  const body = random(1000);
  const pieces = piecesOf(body, card).reverse();
  const gather = (missing, source, wait) => {
    const fragments = new Reassembler();
    const rest = pieces.toSpliced(missing, 1);
    for (const piece of [...rest, ...rest]) expect(fragments.push(from('A'), piece, null, 0)).toBeNull();
    fragments.expire(wait);
    return fragments.push(from(source, 'A'), pieces[missing], null, wait);
  };
  const whole = { body, card, claims: [] };
  expect([gather(0, 'A', 7_199_999), gather(0, 'B', 0), gather(0, 'A', 7_200_000)]).toEqual([
    whole,
    null,
    null,
  ]);
  // The last piece may hold a group's key, and waits ten minutes only.
  expect([gather(1, 'A', 599_999), gather(1, 'A', 600_000)]).toEqual([whole, null]);
  expect(() => new Reassembler().push(from('A'), pieces[0].with(7, 200), null, 0)).toThrow('impossible');
});

test('all pieces but the last are of one length, and the last 40 bytes do not name the series', () => {
  fc.assert(
    fc.property(fc.integer({ min: 250, max: 10_400 }), fc.boolean(), (length, withCard) => {
      const body = random(length);
      const pieces = piecesOf(body, withCard ? card : null);
      expect(new Set(pieces.slice(0, -1).map((piece) => piece.length)).size).toBe(1);
      expect(pieces.every((piece) => piece.length <= 260)).toBe(true);
      const later = piecesOf(body.slice().fill(0, -40), withCard ? card : null);
      expect(later.slice(0, -1)).toEqual(pieces.slice(0, -1));
      expect(piecesOf(body.with(0, ~body[0]), withCard ? card : null)[0].subarray(1, 7)).not.toEqual(
        pieces[0].subarray(1, 7),
      );
    }),
    quick(50),
  );
});

/** Whether a series survives `count` others that each leave `junk` open. */
function survives(count, share, junk) {
  const fragments = new Reassembler();
  const [first, last] = piecesOf(random(300));
  fragments.push(from('A', 'shared'), first, null, 0);
  for (let i = 0; i < count; i++) fragments.push(from(`junk ${i}`, share), junk, null, 0);
  return fragments.push(from('A', 'shared'), last, null, 0) !== null;
}

test('a share holds 512 open series and 1 MiB, and cannot crowd out another', () => {
  const [small] = piecesOf(random(300));
  const large = Uint8Array.of(...small.subarray(0, 9), ...random(16_000));
  expect([survives(511, 'shared', small), survives(512, 'shared', small)]).toEqual([true, false]);
  expect([survives(64, 'shared', large), survives(65, 'shared', large)]).toEqual([true, false]);
  expect([survives(2000, 'other', small), survives(200, 'other', large)]).toEqual([true, true]);
});
