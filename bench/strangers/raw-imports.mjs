/** Loads `?raw` imports as text, as the bundler does, so that a whole node can run from its source. */
import { readFile } from 'node:fs/promises';

export async function load(url, context, next) {
  if (!url.endsWith('?raw')) return next(url, context);
  const source = `export default ${JSON.stringify(await readFile(new URL(url), 'utf8'))}`;
  return { format: 'module', source, shortCircuit: true };
}
