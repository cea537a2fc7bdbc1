/** From a fresh clone to a built app. Needs the network only when a package is missing. */
import { ensureBuilt } from './build.mjs';
import { isInstalled } from './packages.mjs';
import { fail, npm, ROOT, say } from './run.mjs';

/** @returns {Promise<void>} */
export async function prepare() {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    fail(`FoSAM needs Node.js 20.19 or later, and this is ${process.versions.node}.`);
  }

  if (!isInstalled(ROOT)) {
    say('Installing packages…');
    // During a global install from git, npm's own environment would make this one global too.
    const status = await npm([
      'ci',
      '--global=false',
      '--include=dev',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
    ]);
    if (status !== 0) fail('The packages could not be installed; the first start needs the internet.');
  }
  if (!(await ensureBuilt())) fail('The build failed.');
}
