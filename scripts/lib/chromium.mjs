/** A Chromium for the window's tests: the one named in CHROMIUM, the system's, or else Playwright's own. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { run, runTool, say } from './run.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** @returns {Promise<boolean>} whether there is one now */
export async function ensureChromium() {
  const { chromium } = await import('@playwright/test');
  if (process.env.CHROMIUM || NAMES.some(isOnPath) || existsSync(chromium.executablePath())) return true;

  say('Installing Chromium for the tests…');
  if (process.getuid?.() === 0 && isOnPath('apt-get')) {
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    await run('apt-get', ['update', '-qq'], { env });
    const status = await run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', 'chromium'], {
      env,
    });
    if (status === 0) return true;
  }
  return (await runTool('@playwright/test/cli.js', ['install', 'chromium'])) === 0;
}

/**
 * @param {string} name
 * @returns {boolean}
 */
function isOnPath(name) {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, name)));
}
