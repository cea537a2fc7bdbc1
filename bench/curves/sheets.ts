/** What each picture of docs/evaluation.md shows, and the runs behind it. */
import type { Chart, Sample } from '../../src/sim/report/chart.ts';
import { type Outcome, type Result, type Settings, TIMELINE_STEP_SECONDS } from './runs.ts';

type Measure = (settings: Settings) => Promise<Result[]>;
type Lines = Record<string, Settings>;

interface Axis {
  title: string;
  points: { label: string; settings: Settings }[];
}

interface Quantity extends Pick<Chart, 'format' | 'shares'> {
  read(outcome: Outcome): number | null;
}

const percent = (share: number): string => `${Number((100 * share).toFixed(1))}%`;
const SYNC: Quantity = { read: (run) => run.syncSeconds, format: (s) => `${s} s`, shares: false };
const DELIVERED: Quantity = { read: (run) => run.delivered / run.sent, format: percent, shares: true };

const RULES: Lines = { 'our rule': {}, 'the paper’s rule': { vote: 'paper' } };
const FAST: Lines = { 'our rule, 1.4 Mbit/s': {}, 'the paper’s rule, 1.4 Mbit/s': { vote: 'paper' } };
const SLOW: Lines = { 'our rule, 0.3 Mbit/s': { bandwidth: 0.3 } };
const LIES: Lines = {
  'our rule, fixed lies': {},
  'the paper’s rule, fixed lies': { vote: 'paper' },
  'our rule, colluding': { attack: 'colluding' },
  'the paper’s rule, colluding': { vote: 'paper', attack: 'colluding' },
};

const CLOCKS_ONLY: Settings = { interval: 0, duration: 600 };
/** The paper lets the clocks settle for 5 minutes. Traffic in that time would be most of a run's cost. */
const SETTLING = 300;
const LIFETIME = 60;
const INTERVAL = 30;
const COUNTED_MESSAGES = 120;
/** Before messages count on a slow radio, its queues get this long to fill. */
const FILLING = 10;

/** Once the clocks have settled, everyone writes at the paper's rate until enough messages have been counted. */
function briefly(users: number): Settings {
  const counted = Math.ceil((COUNTED_MESSAGES * INTERVAL) / users);
  return {
    users,
    leadIn: SETTLING,
    warmup: SETTLING,
    duration: SETTLING + counted + LIFETIME,
    tail: LIFETIME,
  };
}

/** The same, with traffic before and after the messages that count. A burst would hide an overload. */
function steadily(users: number): Settings {
  const { duration = 0 } = briefly(users);
  return { users, leadIn: SETTLING, warmup: SETTLING + FILLING, duration: duration + FILLING };
}

function axis(
  title: string,
  values: number[],
  settings: (value: number) => Settings,
  label = (value: number) => `${value}`,
): Axis {
  return { title, points: values.map((value) => ({ label: label(value), settings: settings(value) })) };
}

const USERS = [100, 400, 700, 1000];
/** The paper varies density and attackers among 625 users, which costs three times as much. */
const CROWD = 225;
const byDensity = (base: Settings): Axis =>
  axis('users per m²', [0.02, 0.05, 0.1, 0.3, 1], (density) => ({ ...base, density }));
const byAttackers = (base: Settings): Axis =>
  axis('attackers', [0, 0.05, 0.1, 0.2], (attackers) => ({ ...base, attackers }), percent);

export const SHEETS: Record<string, (measure: Measure) => Promise<Chart[]>> = {
  async cambridge(measure) {
    const trace: Settings = { model: 'trace', start: 511_200, duration: 10_800, interval: 120 };
    const [ours, paper] = [await measure(trace), await measure({ ...trace, vote: 'paper' })];
    const arrived = (outcome: Outcome): number => outcome.arrived / outcome.sent;
    return [
      overTime('Clocks within 2 s of each other', [
        ['our rule', ours, (outcome) => outcome.syncShare],
        ['the paper’s rule', paper, (outcome) => outcome.syncShare],
      ]),
      overTime('Of the messages written so far', [
        ['our rule, delivered', ours, DELIVERED.read],
        ['the paper’s rule, delivered', paper, DELIVERED.read],
        ['our rule, arrived', ours, arrived],
        ['the paper’s rule, arrived', paper, arrived],
      ]),
    ];
  },

  async capacity(measure) {
    const users = 20;
    const byLoad = (rates: number[]): Axis =>
      axis('packets a second, in the whole mesh', rates, (rate) => ({
        users,
        interval: users / rate,
        clockSpread: 2,
        warmup: 40,
        duration: 120,
      }));
    const slow = { '0.2 Mbit/s': { bandwidth: 0.2 }, '0.3 Mbit/s': { bandwidth: 0.3 } };
    return [
      await curve(measure, 'Delivered, on real radios', DELIVERED, byLoad([15, 20, 25, 30, 35]), slow),
      await curve(measure, 'Delivered, on the paper’s', DELIVERED, byLoad([120, 150, 180]), {
        '1.4 Mbit/s': {},
      }),
    ];
  },

  async attackers(measure) {
    return [
      await curve(measure, 'Time to sync', SYNC, byAttackers({ ...CLOCKS_ONLY, users: CROWD }), LIES),
      await curve(measure, 'Delivered', DELIVERED, byAttackers(briefly(CROWD)), LIES),
    ];
  },

  async density(measure) {
    return [
      await curve(measure, 'Time to sync', SYNC, byDensity({ ...CLOCKS_ONLY, users: CROWD }), RULES),
      await curve(measure, 'Delivered', DELIVERED, byDensity(briefly(CROWD)), RULES),
    ];
  },

  async converging(measure) {
    // One message each 2 s in all. The same run gives both figures.
    const crowds = axis('users', USERS, (users) => ({
      model: 'converging',
      users,
      interval: 2 * users,
      leadIn: SETTLING,
      tail: LIFETIME,
    }));
    return [
      await curve(measure, 'Time to sync, with 180 s of walking in', SYNC, crowds, RULES),
      await curve(measure, 'Delivered', DELIVERED, crowds, RULES),
    ];
  },

  async users(measure) {
    const silent = axis('users', USERS, (users) => ({ ...CLOCKS_ONLY, users }));
    const title = 'Delivered, at a message each 30 s a user';
    const fast = await curve(measure, title, DELIVERED, axis('users', USERS, briefly), FAST);
    const slow = await curve(measure, title, DELIVERED, axis('users', USERS, steadily), SLOW);
    return [
      await curve(measure, 'Time to sync', SYNC, silent, { ...FAST, ...SLOW }),
      { ...fast, series: [...fast.series, ...slow.series] },
    ];
  },
};

async function curve(
  measure: Measure,
  title: string,
  quantity: Quantity,
  { title: xTitle, points }: Axis,
  lines: Lines,
): Promise<Chart> {
  const series: Chart['series'] = [];
  for (const [name, line] of Object.entries(lines)) {
    const samples: Sample[] = [];
    for (const [at, point] of points.entries()) {
      // With no attackers, the kind of attack makes no other run.
      const settings = {
        ...point.settings,
        ...line,
        ...(point.settings.attackers === 0 && { attack: 'fixed' as const }),
      };
      samples.push(sampleOf(at, (await measure(settings)).map(quantity.read)));
    }
    series.push({ name, samples });
  }
  return { ...quantity, title, xTitle, xLabels: points.map(({ label }) => label), series };
}

function overTime(title: string, lines: [string, Result[], Quantity['read']][]): Chart {
  const steps = lines[0]?.[1][0]?.timeline ?? [];
  const series = lines.map(([name, results, read]) => ({
    name,
    samples: steps.map((_, at) =>
      sampleOf(
        at,
        results.map(({ timeline }) => read(timeline?.[at] as Outcome)),
      ),
    ),
  }));
  const xLabels = steps.map((_, at) => `${((at + 1) * TIMELINE_STEP_SECONDS) / 60}`);
  return { title, xTitle: 'minutes', xLabels, format: percent, shares: true, series };
}

/** Null, which is "never", counts as the greatest. */
function sampleOf(at: number, values: (number | null)[]): Sample {
  const ranked = values.toSorted((a, b) => (a ?? Number.MAX_VALUE) - (b ?? Number.MAX_VALUE));
  return {
    at,
    least: ranked[0] ?? null,
    median: ranked[ranked.length >> 1] ?? null,
    most: ranked.at(-1) ?? null,
  };
}
