/** What the addon does with arguments that the scheme would never give it. */
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { addon } from '../support/backends.ts';
import { quick, seededRandom } from '../support/seeded.ts';
import { recordCalls } from './calls.ts';

describe.skipIf(!addon)('the addon', () => {
  let calls;
  beforeAll(async () => {
    calls = await recordCalls(addon, 'Alice');
  });

  test('has no function that is not used', () => {
    expect([...calls.keys()].sort()).toEqual(Object.keys(addon).sort());
  });

  test('leaves its arguments as they were, and keeps no state', () => {
    for (const [name, { inputs, output }] of calls) {
      const copies = inputs.map((input) => input.slice());
      expect(
        Buffer.concat([addon[name](...copies), ...copies]).equals(Buffer.concat([output, ...inputs])),
        name,
      ).toBe(true);
    }
  });

  test('refuses too few arguments, and too many', () => {
    for (const [name, { inputs }] of calls) {
      for (const wrong of [[], inputs.slice(1), [...inputs, inputs[0]], Array(20).fill(inputs[0])])
        expect(() => addon[name](...wrong), name).toThrow('wrong number of arguments');
    }
  });

  const detached = (input) => {
    const copy = input.slice();
    structuredClone(copy.buffer, { transfer: [copy.buffer] });
    return copy;
  };
  test.each(
    Object.entries({
      'a byte short': (input) => input.slice(1),
      'a byte long': (input) => new Uint8Array(input.length + 1),
      empty: () => new Uint8Array(),
      detached,
      'as many wider elements': (input) => new Uint16Array(input.length),
      'a bare buffer': (input) => input.slice().buffer,
      'a DataView': (input) => new DataView(input.slice().buffer),
      'an object that claims the length': ({ length }) =>
        Object.create(Uint8Array.prototype, { length: { value: length } }),
      'a string': ({ length }) => 'x'.repeat(length),
      null: () => null,
    }),
  )('refuses an argument that is %s', (_name, spoil) => {
    for (const [name, { inputs }] of calls) {
      for (const [i, input] of inputs.entries())
        expect(() => addon[name](...inputs.with(i, spoil(input))), name).toThrow(
          'wrong type, length or alignment',
        );
    }
  });

  test('takes bytes from any address, but a structure only from one that is aligned', () => {
    const shifted = (input) => Uint8Array.of(0, ...input).subarray(1);
    const { inputs, output } = calls.get('decodeG1');
    expect(addon.decodeG1(shifted(inputs[0]))).toEqual(output);
    expect(() => addon.encodeG1(shifted(output))).toThrow('wrong type, length or alignment');
  });

  test('survives noise of the right length', () => {
    const fills = [(length) => new Uint8Array(length), (length) => new Uint8Array(length).fill(255)];
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        for (const [name, { inputs, output }] of calls) {
          const fill = fills[seed] ?? seededRandom(seed);
          const result = addon[name](...inputs.map(({ length }) => fill(length)));
          expect(result === null || result.length === output.length, name).toBe(true);
        }
      }),
      { ...quick(12), examples: [[0], [1]] },
    );
  });
});
