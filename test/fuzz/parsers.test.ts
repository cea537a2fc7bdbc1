import fc from 'fast-check';
import { expect, test } from 'vitest';
import { quick, seededRandom } from '../support/seeded.ts';
import { mutate, outcomeOf } from './mutate.ts';
import { PARSERS } from './parsers.ts';

test.each(Object.entries(PARSERS))(
  '%s: samples are read, and damaged ones read or refused',
  async (_name, [samples, parse]) => {
    for (const sample of samples) expect(await outcomeOf(parse, sample)).toBe('read');
    await fc.assert(
      fc.asyncProperty(fc.nat(), async (seed) => {
        expect(await outcomeOf(parse, mutate(samples, seededRandom(seed)))).toMatch(/read|refused/);
      }),
      quick(500),
    );
  },
);
