/** `npm test` and `npm run test:long`: sets up, then runs Vitest and Playwright, even if the first one fails. */
import { ensureChromium } from './lib/chromium.mjs';
import { prepare } from './lib/prepare.mjs';
import { ensureRadioTools } from './lib/radio-tools.mjs';
import { fail, runTool, say, stopWithNpm } from './lib/run.mjs';
import { installPackages, isOnPath } from './lib/system-packages.mjs';

/** `quick` or `long`: a project of both runners. */
const project = process.argv[2] ?? 'quick';

stopWithNpm();
await prepare();
if (!(await ensureChromium())) say('No Chromium could be installed, so the tests of the window will fail.');
if (project === 'long') await ensureRadioTools();
// It checks the pairing addon for branches on secrets.
if (project === 'long' && !isOnPath('valgrind')) await installPackages(['valgrind']);

const statuses = {
  Vitest: await runTool('vitest/vitest.mjs', ['run', '--project', project]),
  Playwright: await runTool('@playwright/test/cli.js', ['test', '--project', project]),
};

const failed = Object.entries(statuses).filter(([, status]) => status !== 0);
if (failed.length > 0) fail(`Tests failed in ${failed.map(([suite]) => suite).join(' and ')}.`);
