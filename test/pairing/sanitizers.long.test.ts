/** The addon's own tests, again on a build with AddressSanitizer and UBSan. */
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { addonArguments, ensureSources, HOST } from '../../scripts/lib/addon.mjs';
import { ROOT } from '../../scripts/lib/run.mjs';
import { isOnPath } from '../../scripts/lib/system-packages.mjs';
import { cleanUp, scratchFolder } from '../support/process.ts';

const TESTS = ['pairing/addon', 'pairing/equivalence', 'crypto/vectors', 'crypto/hibe'];
/** The rest of those files never calls the addon. */
const NAMES = '^(the addon|the two back ends|on native) ';

afterAll(cleanUp);

test.runIf(process.platform === 'linux' && isOnPath('gcc'))(
  'the addon runs clean',
  { timeout: 600_000 },
  async () => {
    const addon = join(scratchFolder(), 'sanitized.node');
    const checks = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all', '-O1'];
    expect(await ensureSources()).toBe(true);
    execFileSync('gcc', [...addonArguments(HOST), ...checks, '-o', addon]);

    const env = {
      ...process.env,
      FOSAM_TEST_ADDON: addon,
      // Node's own allocations, which hold every argument, must go through the sanitizer too.
      LD_PRELOAD: String(execFileSync('gcc', ['-print-file-name=libasan.so'])).trim(),
      ASAN_OPTIONS: 'detect_leaks=0',
      NO_COLOR: '1',
    };
    const vitest = [join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '--maxWorkers=1', '-t', NAMES];
    const files = TESTS.map((name) => `test/${name}.test.ts`);
    const { status, stdout, stderr } = spawnSync(process.execPath, [...vitest, ...files], { cwd: ROOT, env });
    expect(status, `${stdout}${stderr}`).toBe(0);
    expect(String(stdout)).toMatch(new RegExp(`Test Files +${TESTS.length} passed \\(`));
  },
);
