/** A Chromium for the window's tests: the one named in CHROMIUM, the system's, or else Playwright's own. */
import { existsSync } from 'node:fs';
import { runTool, say } from './run.mjs';
import { installPackages, isOnPath } from './system-packages.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** @returns {Promise<boolean>} whether there is one now */
export async function ensureChromium() {
  const { chromium } = await import('@playwright/test');
  if (process.env.CHROMIUM || NAMES.some(isOnPath) || existsSync(chromium.executablePath())) return true;

  say('Installing Chromium for the tests…');
  if (await installPackages(['chromium'])) return true;
  return (await runTool('@playwright/test/cli.js', ['install', 'chromium'])) === 0;
}
