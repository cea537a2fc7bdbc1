/** Builds the pairing addon. With no argument, for this machine if it can; for a named target, or else it fails. */
import { buildAddon, ensureAddon, TARGETS } from './lib/addon.mjs';
import { fail } from './lib/run.mjs';

const targets = process.argv.slice(2);
if (targets.length === 0) await ensureAddon();
for (const target of targets) {
  if (!TARGETS[target]) fail(`There is no target ${target}; there are ${Object.keys(TARGETS).join(', ')}.`);
  if (!(await buildAddon(target))) fail(`The addon for ${target} could not be built.`);
}
