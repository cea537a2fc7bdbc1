/** The flags that describe a scenario. Given several values with commas, a flag becomes an axis of a sweep. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_SETTINGS } from '../../core/api/settings.ts';
import {
  ATTACKS,
  CRYPTOS,
  MODELS,
  PARAMETERS,
  type Parameter,
  type Point,
  type Scenario,
  scenario,
} from '../../core/api/simulator.ts';
import { VOTE_RULES } from '../../core/clock/vote.ts';
import { LIFETIMES } from '../../core/limits.ts';
import { Refusal } from '../../core/util/refusal.ts';
import { flagOf } from '../../sim/report/wording.ts';
import type { Axis, Setting } from '../../sim/sweep.ts';
import { numberIn } from '../number-option.ts';
import { addTraceFlags } from './trace-flags.ts';

type Value = Axis['values'][number];
type Choices = readonly Value[];

export type ScenarioFlags = Partial<Record<Setting, Value[]>> & {
  trace?: string;
  relayAt?: Point[];
  untilConfirmed?: boolean;
  seed: number;
};

/** A number's unit, or the choices; then the help. */
const FLAGS: Record<Setting, [string | Choices, string]> = {
  model: [MODELS, 'a grid; groups that gather, stay and disperse; two groups joined by a link; or a file'],
  start: ['seconds', "where in the trace to begin, on the trace's own clock (default: its first row)"],
  duration: ['seconds', 'simulated time (default: 540 and a lifetime, or the rest of the trace)'],
  warmup: ['seconds', 'messages written before this are not counted'],
  leadIn: ['seconds', 'at the start, in which nobody writes'],
  tail: ['seconds', 'at the end, in which nobody writes'],
  users: ['count', 'people in the crowd; a trace gives its own'],
  density: ['number', 'people per m²'],
  range: ['metres', 'radio range'],
  links: ['count', 'links for each device; 0 is everyone in range; a contact trace gives its own'],
  rotate: ['seconds', 'how often a device swaps a link for a new one; 0 is never'],
  bandwidth: ['Mbit/s', 'of each radio, shared by its links'],
  loss: ['share', 'of radio fragments that are lost and sent again'],
  interval: ['seconds', "between a user's messages; 0 is clocks only"],
  lifetime: [LIFETIMES, 'of a message, in seconds; 600 with --until-confirmed'],
  clockSpread: ['seconds', 'how far system clocks are off, either way'],
  attackers: ['share', 'of users who lie about the time, such as 0.1'],
  attack: [
    ATTACKS,
    'each keeps its own lie; a new lie each time; all tell the largest; all keep 10 s from the mesh',
  ],
  lie: ['seconds', 'the largest lie, either way'],
  vote: [VOTE_RULES, "the app's rule, or the paper's Algorithm 1"],
  relays: ['count', 'laptops with more range and links, spread over the crowd'],
  relayRange: ['metres', "a relay's range"],
  relayLinks: ['count', "a relay's links"],
  gap: ['seconds', 'between the clocks of the two split groups'],
  bridges: ['count', 'links that join the two split groups'],
  crypto: [CRYPTOS, 'real runs the pairings, one trial decryption for each user and packet'],
};

export function addScenarioFlags(command: Command): void {
  const usual = scenario.parse({});
  addTraceFlags(command);
  for (const [name, [kind, help]] of Object.entries(FLAGS) as [Setting, [string | Choices, string]][]) {
    const parse = typeof kind === 'string' ? numberFor(name) : oneOf(kind);
    const [placeholder, choices] = typeof kind === 'string' ? [kind, ''] : ['name', `${kind.join(' | ')}: `];
    const fallback = usual[name] === undefined ? '' : ` (default: ${usual[name]})`;
    command.addOption(
      new Option(
        `--${flagOf(name)} <${name === 'lifetime' ? 'seconds' : placeholder}>`,
        choices + help + fallback,
      ).argParser((text) => [...new Set(text.split(',').map(parse))]),
    );
  }
  command
    .option(
      '--until-confirmed',
      'give every user slots, and resend each message in them until it is confirmed',
    )
    .option('--relay-at <x,y>', 'a relay at this place, in metres; repeatable', addPoint)
    .option('--seed <number>', 'the first seed', numberFor('seed'), usual.seed);
}

export function readScenario(flags: ScenarioFlags): { base: Scenario; axes: Axis[] } {
  const given = (Object.keys(FLAGS) as Setting[]).flatMap((name) =>
    flags[name] ? [{ name, values: flags[name] }] : [],
  );
  const traced = flags.trace !== undefined;
  if (flags.model?.some((model) => (model === 'trace') !== traced)) {
    throw new Refusal('badScenario', '--model trace and --trace FILE go together.');
  }
  if (flags.start && !traced) throw new Refusal('badScenario', '--start applies only to a trace.');
  const base = scenario.parse({
    model: traced ? 'trace' : undefined,
    untilConfirmed: flags.untilConfirmed,
    lifetime: flags.untilConfirmed ? DEFAULT_SETTINGS.lifetime : undefined,
    ...Object.fromEntries(given.map(({ name, values }) => [name, values[0]])),
    relayAt: flags.relayAt,
    seed: flags.seed,
  });
  return { base, axes: given.filter(({ values }) => values.length > 1) };
}

function numberFor(name: Setting | Parameter): (text: string) => number {
  if (name === 'start') return numberIn(-1e12, 1e12);
  const { min, max, integer } = PARAMETERS[name as Parameter];
  return numberIn(min, max, integer ? 'whole number' : 'number');
}

function oneOf(choices: Choices): (text: string) => Value {
  return (text) => {
    const choice = choices.find((each) => `${each}` === text.trim().toLowerCase());
    if (choice === undefined) throw new InvalidArgumentError(`It must be one of ${choices.join(', ')}.`);
    return choice;
  };
}

function addPoint(text: string, earlier: Point[] = []): Point[] {
  const [x, y, ...rest] = text.split(',').map(numberIn(-1e9, 1e9));
  if (x === undefined || y === undefined || rest.length > 0)
    throw new InvalidArgumentError('It must be x,y, such as 12,7.5.');
  return [...earlier, { x, y }];
}
