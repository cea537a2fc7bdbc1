/** Which back end runs, and what the user is told. */
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from 'vitest';
import { HOST } from '../../scripts/lib/addon.mjs';
import { ROOT } from '../../scripts/lib/run.mjs';
import { passesSelfTest } from '../../src/core/crypto/backends/self-test.ts';
import { choose } from '../../src/main/crypto/pairing.ts';
import { addon, backends } from '../support/backends.ts';
import { cleanUp, fosam, scratchFolder, startNode } from '../support/process.ts';

afterEach(cleanUp);

const forcing = (FOSAM_PAIRING) => ({ env: { FOSAM_PAIRING } });
const inScratch = () => ['--profile', join(scratchFolder(), 'profile')];

/** The built command, with these bytes in place of its addon, or with none. */
function installation(bytes) {
  const folder = scratchFolder();
  for (const path of ['package.json', 'out/main'])
    cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  mkdirSync(join(folder, 'out/native'));
  if (bytes) writeFileSync(join(folder, `out/native/${HOST}.node`), bytes);
  return { cli: join(folder, 'out/main/cli.js') };
}

test("the self-test's answer is mcl-wasm's too", () => {
  expect(passesSelfTest(backends.wasm)).toBe(true);
});

test('FOSAM_PAIRING=wasm does not so much as load the addon, and a misspelling is refused', () => {
  const load = () => expect.unreachable();
  expect(choose(' WASM ', load)).toEqual({ backend: 'wasm', reason: 'forced' });
  expect(() => choose('blst', load)).toThrow('FOSAM_PAIRING must be "native" or "wasm"');
});

describe.skipIf(!addon)('with an addon', () => {
  test('a wrong result from any of its functions, or a function that is missing, fails the self-test', () => {
    expect(choose(undefined, () => addon).backend).toBe('native');
    for (const name of Object.keys(addon).filter((name) => name !== 'plainDecapsulation')) {
      const faulty = (...inputs) => {
        // A bit of every number, since only some entries of a table are used.
        return addon[name](...inputs)?.map((byte, i) => (i % 48 === 0 ? byte ^ 1 : byte)) ?? null;
      };
      for (const fault of [faulty, undefined])
        expect(
          choose('', () => ({ ...addon, [name]: fault })),
          name,
        ).toEqual({ backend: 'wasm', reason: 'failedSelfTest' });
    }
  });

  test("each back end is named, and opens the other's profile and packet", async () => {
    const orders = [
      ['native', 'wasm'],
      ['wasm', 'native'],
    ];
    const crossOver = async ([maker, reader]) => {
      const profile = inScratch();
      const card = (await fosam(['card', ...profile], forcing(maker))).stdout.trim();
      const cardFile = join(scratchFolder(), 'card.txt');
      writeFileSync(cardFile, card);
      const sealed = await fosam(['seal', '--to', cardFile, '--lifetime', '600', ...profile], {
        input: 'across',
        ...forcing(maker),
      });
      const opened = await fosam(['open', ...profile], { input: sealed.bytes, ...forcing(reader) });
      const node = await startNode(['run', ...profile], forcing(reader));
      expect([opened.stdout, node.card, (await node.call('status')).pairing]).toEqual([
        'across',
        card,
        reader,
      ]);
    };
    await Promise.all(orders.map(crossOver));
  });
});

test.each([
  ['missing', undefined, `no addon has been built for ${HOST}`],
  ['damaged', 'not a library', 'the addon does not load on this system'],
])(
  'an addon that is %s leaves mcl-wasm, and the doctor says why; forcing it is an error',
  async (_name, bytes, cause) => {
    const installed = installation(bytes);
    const [doctor, card, forced] = await Promise.all([
      fosam(['doctor', '--json', ...inScratch()], { ...installed, ...forcing('') }),
      fosam(['card', ...inScratch()], { ...installed, ...forcing('') }),
      fosam(['card', ...inScratch()], { ...installed, ...forcing('native') }),
    ]);
    expect(JSON.parse(doctor.stdout).pairing).toMatchObject({
      backend: 'wasm',
      problem: null,
      text: expect.stringContaining(cause),
    });
    expect(card.stdout).toMatch(/^FOSAM:/);
    expect([forced.code, forced.stdout]).toEqual([1, '']);
    expect(forced.stderr).toContain(`FOSAM_PAIRING=native cannot be met: ${cause}.`);
  },
);
