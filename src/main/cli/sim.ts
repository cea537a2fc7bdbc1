/** `sim`. */
import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import type { Command } from 'commander';
import type { TraceOptions } from '../../core/api/trace.ts';
import { Refusal } from '../../core/util/refusal.ts';
import { toCsv } from '../../sim/report/csv.ts';
import { toHtml } from '../../sim/report/html.ts';
import { toText } from '../../sim/report/text.ts';
import { combinations, type Summary } from '../../sim/sweep.ts';
import { numberIn } from '../number-option.ts';
import { runBatch } from '../simulator/batch.ts';
import { addScenarioFlags, readScenario, type ScenarioFlags } from '../simulator/flags.ts';
import { checkOutputs, writeOutput } from '../simulator/outputs.ts';
import { ProgressLine } from '../simulator/progress.ts';
import { readTraceOptions } from '../simulator/trace-flags.ts';
import { examples } from './options.ts';
import { print, printError, printJson } from './output.ts';

const MAX_RANGES = 10_000;

interface Flags extends ScenarioFlags, TraceOptions {
  runs: number;
  jobs?: number;
  json?: boolean;
  csv?: string;
  html?: string;
}

export function addSimCommand(program: Command): void {
  const command = program
    .command('sim')
    .description("simulate a crowd: many copies of the app's node, on virtual time");
  addScenarioFlags(command);
  command
    .option(
      '--runs <count>',
      'seeds for each scenario; figures are their medians',
      numberIn(1, MAX_RANGES, 'whole number'),
      1,
    )
    .option(
      '--jobs <count>',
      'runs at a time (default: one for each core)',
      numberIn(1, 1024, 'whole number'),
    )
    .option('--json', 'print one JSON object for each scenario, one a line')
    .option('--csv <file>', 'write one row for each run')
    .option('--html <file>', 'write a self-contained report with charts')
    .addHelpText('after', '\nGive a flag several values, with commas, to sweep over every combination.')
    .addHelpText(
      'after',
      examples(
        'fosam sim --users 100 --json',
        'fosam sim --interval 0 --vote median,paper --runs 5',
        'fosam sim --interval 300 --attackers 0.1 --attack colluding',
        'fosam sim --users 200 --density 0.01 --relays 0,4,9',
        'fosam sim --trace contacts.tsv --start 3600 --duration 7200 --clock-spread 0',
        'fosam sim --trace walkers.txt --columns frame,node,x,y --frame-rate 25 --warmup 0',
        'fosam sim --users 100,400 --density 0.1,1 --interval 300 --csv runs.csv --html report.html',
      ),
    )
    .action(simulate);
}

async function simulate(flags: Flags): Promise<void> {
  const { trace, runs, csv, html, jobs = availableParallelism() } = flags;
  const { base, axes } = readScenario(flags);
  const options = readTraceOptions(flags);
  const total = axes.reduce((product, { values }) => product * values.length, runs);
  if (total > MAX_RANGES)
    throw new Refusal('tooManyRuns', `That is ${total} runs; the limit is ${MAX_RANGES}.`);
  checkOutputs(
    [csv, html].filter((path) => path !== undefined),
    trace,
  );

  const progress = new ProgressLine();
  const file = trace === undefined ? undefined : { path: trace, options };
  const batch = { scenarios: combinations(base, axes), runs, jobs, trace: file };
  const summaries = await runBatch(batch, (done) => progress.show(done, total)).finally(() =>
    progress.clear(),
  );

  const sweep = { axes, summaries, traceName: trace && basename(trace) };
  if (flags.json) summaries.forEach(printJson);
  else print(toText(sweep));
  warnIfUncounted(summaries);
  if (csv !== undefined) writeOutput(csv, toCsv(sweep));
  if (html !== undefined) writeOutput(html, toHtml(sweep, commandLine()));
}

function warnIfUncounted(summaries: Summary[]): void {
  const short = summaries.find(({ sent, scenario }) => sent === 0 && scenario.interval > 0);
  if (!short) return;
  const { warmup, lifetime } = short.scenario;
  printError(
    `No message was counted in ${short.seconds} s, since the first ${warmup} s and the last ${lifetime} s are left out: raise --duration or lower --warmup.`,
  );
}

/** A report gets passed around, so it names files without the folders, which may name their owner. */
function commandLine(): string {
  const words = process.argv.slice(2).map((word) => word.replace(/^(--[a-z-]+=)?.*[\\/]/s, '$1'));
  return [
    'fosam',
    ...words.map((word) => (/^[\w.,=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)),
  ].join(' ');
}
