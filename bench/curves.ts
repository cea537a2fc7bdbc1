/**
 * Runs the paper's evaluation, and draws the charts of docs/evaluation.md.
 *
 *     npx tsx bench/curves.ts --trace cambridge-students.one.tsv [--fresh] [--seeds 3] [--out docs/curves] [PICTURE…]
 *
 * Each run is added to runs.jsonl as it ends, and is not made again unless `--fresh` is given. The command
 * can thus be stopped and taken up later, or run once a core for different pictures.
 * The charts are drawn anew after each seed.
 */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Runs } from './curves/runs.ts';
import { SHEETS } from './curves/sheets.ts';
import { drawSheet } from './curves/svg.ts';

const { values: options, positionals: pictures } = parseArgs({
  allowPositionals: true,
  options: {
    trace: { type: 'string' },
    fresh: { type: 'boolean', default: false },
    seeds: { type: 'string', default: '3' },
    out: { type: 'string', default: 'docs/curves' },
  },
});
const seeds = Number(options.seeds);
if (!Number.isInteger(seeds) || seeds < 1) refuse('--seeds takes a whole number, 1 or more.');
for (const name of pictures) {
  if (!Object.hasOwn(SHEETS, name))
    refuse(`There is no picture "${name}". There are: ${Object.keys(SHEETS).join(', ')}.`);
}

const file = join(options.out, 'runs.jsonl');
mkdirSync(options.out, { recursive: true });
if (options.fresh) rmSync(file, { force: true });
if (!options.trace && (pictures.length === 0 || pictures.includes('cambridge')))
  console.error('Without --trace, the charts of the Cambridge trace stay as they are.');
const runs = new Runs(file, options.trace);
const sheets = Object.entries(SHEETS)
  .filter(([name]) => pictures.length === 0 || pictures.includes(name))
  .filter(([name]) => name !== 'cambridge' || options.trace);

for (let count = 1; count <= seeds; count++) {
  for (const [name, draw] of sheets) {
    const charts = await draw((settings) => runs.of(settings, count));
    writeFileSync(join(options.out, `${name}.svg`), drawSheet(charts));
    console.error(`${name}.svg has ${count} of ${seeds} seeds`);
  }
}

function refuse(reason: string): never {
  console.error(reason);
  process.exit(2);
}
