/** `npm test`: sets up what the tests need, then runs both suites even if the first one fails. */
import { ensureChromium } from './lib/chromium.mjs';
import { prepare } from './lib/prepare.mjs';
import { ensureRadioTools } from './lib/radio-tools.mjs';
import { fail, runTool, say, stopWithNpm } from './lib/run.mjs';

stopWithNpm();
await prepare();
if (!(await ensureChromium())) say('No Chromium could be installed, so the tests of the window will fail.');
await ensureRadioTools();

const statuses = {
  Vitest: await runTool('vitest/vitest.mjs', ['run']),
  Playwright: await runTool('@playwright/test/cli.js', ['test']),
};

const failed = Object.entries(statuses).filter(([, status]) => status !== 0);
if (failed.length > 0) fail(`Tests failed in ${failed.map(([suite]) => suite).join(' and ')}.`);
