/** What the addon's compiled arithmetic gives away: by its branches and addresses, and by what it leaves on the stack. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ARITHMETIC, compile, ensureSources, HOST, TARGETS } from '../../scripts/lib/addon.mjs';
import { isOnPath } from '../../scripts/lib/system-packages.mjs';
import { addon } from '../support/backends.ts';
import { cleanUp, scratchFolder } from '../support/process.ts';
import { recordCalls } from './calls.ts';

/** Every branch that looks at a secret, by its line in the pinned blst. Each goes the same way for every real key. */
const HARMLESS = Object.values({
  'is the encoding valid?': ['e2.c:291', 'e2.c:295', 'e2.c:304', 'e2.c:318', 'e2.c:321', 'e2.c:332'],
  'is the point at infinity?': ['e1.c:227', 'e2.c:270', 'pairing.c:233'],
  'was it made in affine form?': ['e1.c:84', 'e1.c:217', 'e2.c:121', 'e2.c:260'],
  'is the scalar below the group order?': ['e1.c:524', 'e2.c:598'],
  'did the inversion give an inverse?': ['recip.c:83'],
}).flat();
/** Their input is a stranger's capsule or card. */
const PUBLIC = ['decodeG1', 'plainDecapsulation'];

describe.runIf(addon && process.platform === 'linux' && isOnPath('valgrind'))('each operation', () => {
  const probe = join(scratchFolder(), 'probe');
  let calls;
  let otherCalls;

  beforeAll(async () => {
    calls = await recordCalls(addon, 'Alice');
    otherCalls = await recordCalls(addon, 'Bob');
    const asTheAddon = TARGETS[HOST].filter((flag) => flag !== '-shared' && !flag.includes('strip'));
    const source = join(import.meta.dirname, 'probe.c');
    expect(await ensureSources()).toBe(true);
    expect(await compile([...ARITHMETIC, ...asTheAddon, '-gdwarf-4', source, '-o', probe])).toBe(true);
  });
  afterAll(cleanUp);

  function run([program, ...args], inputs, env = {}) {
    const result = spawnSync(program, args, {
      input: Buffer.concat(inputs),
      env: { ...process.env, ...env },
    });
    expect(result.status, String(result.stderr)).toBe(0);
    return result;
  }

  test('uses at most half of the stack that is wiped after it', () => {
    for (const [name, { inputs }] of calls) {
      const [used, wiped] = String(run([probe, 'used', name], inputs).stdout)
        .split(' ')
        .map(Number);
      expect(2 * used, name).toBeLessThanOrEqual(wiped);
    }
  });

  test('leaves the same stack, whatever the keys', () => {
    for (const [name, { inputs }] of calls) {
      const { stdout: stacks } = run([probe, 'stack', name], [...inputs, ...otherCalls.get(name).inputs]);
      expect(stacks).toHaveLength(2 * 256 * 1024);
      expect(stacks.subarray(0, stacks.length / 2).equals(stacks.subarray(stacks.length / 2)), name).toBe(
        true,
      );
    }
  });

  const hasAdx = process.platform === 'linux' && /\badx\b/.test(readFileSync('/proc/cpuinfo', 'utf8'));
  test.each([{}, ...(hasAdx ? [{ ADX: '1' }] : [])])(
    'stays within its arguments, and takes no address and no other branch from a secret, with %j',
    (env) => {
      const branches = new Set();
      for (const [name, { inputs, output }] of calls) {
        const { stdout, stderr } = run(
          ['valgrind', '-q', '--num-callers=1', probe, 'secret', name],
          inputs,
          env,
        );
        expect(stdout.equals(output), name).toBe(true);
        for (const [, fault, place] of String(stderr).matchAll(/== (\S.*)\n.* at .*\((.*)\)/g)) {
          expect(fault, `${name} at ${place}`).toMatch(/^Conditional jump/);
          if (!PUBLIC.includes(name)) branches.add(place);
        }
      }
      expect([...branches].sort()).toEqual(HARMLESS.toSorted());
    },
  );
});
