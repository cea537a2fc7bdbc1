/** `npm start`: installs, builds and opens the app; without a desktop, serves its window on loopback. */
import { join } from 'node:path';
import { desktopObstacle, downloadElectron, installedElectron } from './lib/electron.mjs';
import { prepare } from './lib/prepare.mjs';
import { CANNOT_START, ROOT, run, say, stopWithNpm } from './lib/run.mjs';

/** A missing library or an unusable sandbox ends Electron well within this. */
const LAUNCH_MS = 10_000;

/** Options that only the command line has. */
const COMMAND_LINE_OPTION = /^(--ui|--json|--help|-h)(=|$)/;

const args = process.argv.slice(2);
// npm runs scripts from the project's root, but a relative --profile means the user's own folder.
const cwd = process.env.INIT_CWD ?? process.cwd();

stopWithNpm();
await prepare();
if (!args.some((arg) => COMMAND_LINE_OPTION.test(arg))) {
  const obstacle = desktopObstacle() ?? (await openDesktop());
  say(`${obstacle}, so the window is served on this machine only: open the address below in a browser.`);
}
process.exit(
  await run(process.execPath, [join(ROOT, 'out/main/cli.js'), 'run', '--ui', '0', ...args], { cwd }),
);

/**
 * Returns only if the app could not be opened, with the reason.
 *
 * @returns {Promise<string>}
 */
async function openDesktop() {
  const electron = installedElectron() ?? (await downloadElectron());
  if (!electron) return 'Electron could not be downloaded (that takes the internet, and may take Node.js 22)';

  // Editors built on Electron leave this in their terminals, and it would turn ours into plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  const launched = performance.now();
  const status = await run(electron, [ROOT, ...joinAddresses(args)], { cwd, env });
  // The app itself exits with 0 or 1; a crash or a failure to load gives a status from CANNOT_START up.
  if (status < CANNOT_START || performance.now() - launched > LAUNCH_MS) process.exit(status);
  return 'Electron does not run on this system';
}

/**
 * On Windows, Electron exits if anything follows an argument that looks like a URL, as `laptop:4000` does.
 *
 * @param {string[]} words
 * @returns {string[]}
 */
function joinAddresses([first, ...rest]) {
  if (first === undefined) return [];
  const takesAddress = (first === '--peer' || first === '--listen') && rest.length > 0;
  return [takesAddress ? `${first}=${rest.shift()}` : first, ...joinAddresses(rest)];
}
