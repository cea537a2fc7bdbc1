/** The flags that say how to read a trace. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import {
  FRAME_RATES,
  LENGTH_UNITS,
  TIME_UNITS,
  TRACE_COLUMNS,
  TRACE_FORMATS,
  type TraceColumn,
  type TraceOptions,
  traceOptions,
} from '../../core/api/trace.ts';
import { Refusal } from '../../core/util/refusal.ts';
import { flagOf } from '../../sim/report/wording.ts';
import { meaningOf, splitName } from '../../sim/trace/header.ts';
import { numberIn } from '../number-option.ts';

export function addTraceFlags(command: Command): void {
  command
    .option('--trace <file>', 'recorded contacts or movement: a table, ONE, Haggle, ns-2, BonnMotion or GPX')
    .addOption(
      new Option('--format <name>', 'of the trace, where its content leaves a doubt').choices(TRACE_FORMATS),
    )
    .option(
      '--columns <names>',
      `of the trace, from the left, with commas: ${TRACE_COLUMNS.join(' | ')}`,
      columnsIn,
    )
    .addOption(new Option('--time-unit <unit>', 'of the times in the trace').choices(TIME_UNITS))
    .option(
      '--frame-rate <number>',
      'the times in the trace are frames, this many a second',
      numberIn(FRAME_RATES.min, FRAME_RATES.max),
    )
    .addOption(new Option('--length-unit <unit>', 'of x and y in the trace').choices(LENGTH_UNITS));
}

export function readTraceOptions(flags: TraceOptions & { trace?: string }): TraceOptions {
  const options = traceOptions.parse(flags);
  const [given] = Object.keys(options);
  if (given && flags.trace === undefined)
    throw new Refusal('badScenario', `--${flagOf(given)} applies only to a trace.`);
  return options;
}

/** Any name that a header may have will do. */
function columnsIn(text: string): TraceColumn[] {
  return text
    .toLowerCase()
    .split(',', 256)
    .map((word) => {
      const name = word.trim().replace(/^[-_]?$/, 'skip');
      const column =
        TRACE_COLUMNS.find((each) => each === name) ?? (splitName(name).unit ? undefined : meaningOf(name));
      if (!column) throw new InvalidArgumentError(`"${name}" is none of ${TRACE_COLUMNS.join(', ')}.`);
      return column;
    });
}
