/** Keeps `out/` in step with the source, and builds only when it is not. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { ensureAddon } from './addon.mjs';
import { npm, ROOT } from './run.mjs';

const OUT = join(ROOT, 'out');
const STAMP = join(ROOT, '.cache/build-stamp');

/** What is known not to go into the build. Anything else does, so a new folder is never overlooked. */
const NOT_SOURCE =
  /^(\.|(out|dist|docs|test|bench|test-results|playwright-report)$)|(^|[\\/])(node_modules|build)$|\.(md|tgz)$/;

/**
 * The stamp covers `out/` as well as the source, because `npm run build` may have replaced it since.
 * A failed build leaves no `out/`, so that nothing can run an older one.
 *
 * @returns {Promise<boolean>} whether `out/` is now the build of this source
 */
export async function ensureBuilt() {
  const source = digestOf(ROOT, (path) => NOT_SOURCE.test(path));
  const stamp = () => `${source} ${digestOf(OUT)}`;
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stamp()) {
    // A compiler, or the network, may have come since.
    await ensureAddon();
    return true;
  }

  if ((await npm(['run', '--silent', 'build'])) !== 0) {
    rmSync(OUT, { recursive: true, force: true });
    return false;
  }
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, stamp());
  return true;
}

/**
 * Of names and contents: dates change with every checkout, and may not with an edit.
 *
 * @param {string} top
 * @param {(path: string) => boolean} [skip] given the path from `top`
 * @returns {string}
 */
function digestOf(top, skip = () => false) {
  const hash = createHash('sha256');
  const folders = existsSync(top) ? [top] : [];
  for (const folder of folders) {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      const name = relative(top, path);
      if (skip(name)) continue;
      if (entry.isDirectory()) folders.push(path);
      else if (entry.isFile()) hash.update(`${name}\0`).update(readFileSync(path));
    }
  }
  return hash.digest('hex');
}
