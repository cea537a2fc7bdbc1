/** The simulator, as the window and the command line drive it. Lengths are metres, times are seconds. */
import { z } from 'zod';
import { VOTE_RULES } from '../clock/vote.ts';
import { LIFETIMES } from '../limits.ts';

export const MODELS = ['static', 'converging', 'split', 'trace'] as const;
export const ATTACKS = ['fixed', 'random', 'colluding', 'creeping'] as const;
export const CRYPTOS = ['stand-in', 'real'] as const;

/** Every number in a scenario, with its bounds and its default. */
export const QUANTITIES = {
  users: { least: 2, most: 50_000, whole: true, usual: 625 },
  density: { least: 0.000_01, most: 10, whole: false, usual: 1 },
  range: { least: 0.1, most: 10_000, whole: false, usual: 10 },
  links: { least: 0, most: 256, whole: true, usual: 6 },
  rotate: { least: 0, most: 86_400, whole: false, usual: 45 },
  bandwidth: { least: 0.001, most: 10_000, whole: false, usual: 1.4 },
  loss: { least: 0, most: 1, whole: false, usual: 0 },
  interval: { least: 0, most: 86_400, whole: false, usual: 30 },
  clockSpread: { least: 0, most: 86_400, whole: false, usual: 120 },
  attackers: { least: 0, most: 0.9, whole: false, usual: 0 },
  lie: { least: 0, most: 86_400, whole: false, usual: 450 },
  relays: { least: 0, most: 1000, whole: true, usual: 0 },
  relayRange: { least: 0.1, most: 10_000, whole: false, usual: 30 },
  relayLinks: { least: 1, most: 256, whole: true, usual: 16 },
  gap: { least: 0, most: 86_400, whole: false, usual: 120 },
  bridges: { least: 0, most: 1000, whole: true, usual: 1 },
  warmup: { least: 0, most: 86_400, whole: false, usual: 300 },
  duration: { least: 1, most: 31_622_400, whole: true, usual: 600 },
  seed: { least: 0, most: 2 ** 32 - 1, whole: true, usual: 1 },
} as const;
export type Quantity = keyof typeof QUANTITIES;

/** The paper's measure: a network is in sync when this share of its honest clocks agree. */
export const QUORUM = 0.9;

/** What the window may ask for: more would not fit in a picture, or in one request. */
export const MAX_WATCHED_USERS = 2_500;
export const MAX_WATCHED_TRACE_BYTES = 2 * 1024 * 1024;

function bounded(name: Quantity): z.ZodNumber {
  const { least, most, whole } = QUANTITIES[name];
  return (whole ? z.number().int() : z.number()).min(least).max(most);
}

function quantity(name: Quantity): z.ZodDefault<z.ZodNumber> {
  return bounded(name).default(QUANTITIES[name].usual);
}

const point = z.object({ x: z.number(), y: z.number() });
export type Point = z.infer<typeof point>;

/** `fosam sim --help` explains each field. */
export const scenario = z.object({
  model: z.enum(MODELS).default('static'),
  users: quantity('users'),
  density: quantity('density'),
  range: quantity('range'),
  links: quantity('links'),
  rotate: quantity('rotate'),
  bandwidth: quantity('bandwidth'),
  loss: quantity('loss'),
  interval: quantity('interval'),
  lifetime: z.literal(LIFETIMES).default(60),
  clockSpread: quantity('clockSpread'),
  attackers: quantity('attackers'),
  attack: z.enum(ATTACKS).default('fixed'),
  lie: quantity('lie'),
  vote: z.enum(VOTE_RULES).default('median'),
  /** How many relays to spread evenly over the crowd, beside those of `relayAt`. */
  relays: quantity('relays'),
  relayAt: z.array(point).max(QUANTITIES.relays.most).default([]),
  relayRange: quantity('relayRange'),
  relayLinks: quantity('relayLinks'),
  gap: quantity('gap'),
  bridges: quantity('bridges'),
  crypto: z.enum(CRYPTOS).default('stand-in'),
  /** On the trace's own clock. Left out, a trace runs from its first row to its last. */
  start: z.number().optional(),
  duration: bounded('duration').optional(),
  warmup: quantity('warmup'),
  seed: quantity('seed'),
});
export type Scenario = z.infer<typeof scenario>;

/** Null where there was nothing to measure. */
const figure = z.number().nullable();

/** What one run measured. docs/evaluation.md defines each figure. */
export const figures = z.object({
  nodes: z.number(),
  seconds: z.number(),
  sent: z.number(),
  arrived: z.number(),
  delivered: z.number(),
  deliveryRatio: figure,
  promptRatio: figure,
  crossingToAhead: figure,
  crossingToBehind: figure,
  latencyP50Ms: figure,
  latencyP90Ms: figure,
  latencyP99Ms: figure,
  overhead: figure,
  metSeconds: figure,
  syncSeconds: figure,
  syncShare: figure,
  clockErrorSeconds: figure,
  captured: z.boolean(),
});
export type Figures = z.infer<typeof figures>;

const dot = point.extend({
  role: z.enum(['user', 'liar', 'relay']),
  /** Its clock less the crowd's. For a liar, the clock that it last claimed. */
  offsetMs: z.number(),
  /** How long the followed message took to get here. */
  reachedMs: figure,
  /** Its part in the followed message. */
  part: z.enum(['sender', 'recipient']).optional(),
});
export type Dot = z.infer<typeof dot>;

/** One run, at one moment. */
const view = z.object({
  vote: z.enum(VOTE_RULES),
  figures,
  dots: z.array(dot),
  /** The share of honest clocks that agreed, from the start until now. */
  agreement: z.array(z.object({ seconds: z.number(), share: z.number() })),
});
export type View = z.infer<typeof view>;

const simulation = z.object({
  state: z.enum(['idle', 'running', 'finished', 'cancelled', 'failed']),
  failure: z.object({ code: z.string(), error: z.string() }).nullable(),
  seconds: z.number(),
  duration: z.number(),
  /** A contact trace has no positions, so its nodes are drawn on a ring. */
  toScale: z.boolean(),
  views: z.array(view),
});
export type Simulation = z.infer<typeof simulation>;

const watch = z.object({
  scenario,
  /** Runs both vote rules side by side, on the same crowd. */
  compare: z.boolean().default(false),
  /** The most simulated seconds for each real one; 0 is as fast as it goes. */
  speed: z.number().min(0).default(0),
  trace: z
    .object({ name: z.string().max(255), base64: z.string().max(1.34 * MAX_WATCHED_TRACE_BYTES) })
    .optional(),
});
export type Watch = z.infer<typeof watch>;

export const commands = {
  simulation: { input: z.object({}), output: simulation },
  /** Starts a run in place of any other. It touches neither the radio nor the profile. */
  simulate: { input: watch, output: simulation },
  cancelSimulation: { input: z.object({}), output: simulation },
};

export const events = {
  simulation: z.object({ simulation }),
};
