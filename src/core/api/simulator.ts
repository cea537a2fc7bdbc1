/** The simulator, as the window and the command line drive it. Lengths are metres, times are seconds. */
import { z } from 'zod';
import { VOTE_RULES } from '../clock/vote.ts';
import { LIFETIMES } from '../limits.ts';
import { traceOptions, traceReading } from './trace.ts';

export const MODELS = ['static', 'converging', 'split', 'trace'] as const;
export const ATTACKS = ['fixed', 'random', 'colluding', 'creeping'] as const;
export const CRYPTOS = ['stand-in', 'real'] as const;

/** Every number in a scenario, with its bounds and its default. */
export const PARAMETERS = {
  users: { min: 2, max: 50_000, integer: true, default: 625 },
  density: { min: 0.000_01, max: 10, integer: false, default: 1 },
  range: { min: 0.1, max: 10_000, integer: false, default: 10 },
  links: { min: 0, max: 256, integer: true, default: 6 },
  rotate: { min: 0, max: 86_400, integer: false, default: 45 },
  bandwidth: { min: 0.001, max: 10_000, integer: false, default: 1.4 },
  loss: { min: 0, max: 1, integer: false, default: 0 },
  interval: { min: 0, max: 86_400, integer: false, default: 30 },
  clockSpread: { min: 0, max: 86_400, integer: false, default: 120 },
  attackers: { min: 0, max: 0.9, integer: false, default: 0 },
  lie: { min: 0, max: 86_400, integer: false, default: 450 },
  relays: { min: 0, max: 1000, integer: true, default: 0 },
  relayRange: { min: 0.1, max: 10_000, integer: false, default: 30 },
  relayLinks: { min: 1, max: 256, integer: true, default: 16 },
  gap: { min: 0, max: 86_400, integer: false, default: 120 },
  bridges: { min: 0, max: 1000, integer: true, default: 1 },
  warmup: { min: 0, max: 86_400, integer: false, default: 300 },
  duration: { min: 1, max: 31_622_400, integer: true, default: 600 },
  leadIn: { min: 0, max: 31_622_400, integer: false, default: 0 },
  tail: { min: 0, max: 31_622_400, integer: false, default: 0 },
  seed: { min: 0, max: 2 ** 32 - 1, integer: true, default: 1 },
} as const;
export type Parameter = keyof typeof PARAMETERS;

/** The paper's measure: a network is in sync when this share of its honest clocks agree. */
export const QUORUM = 0.9;

/** What the window may ask for: more would not fit in a picture, or in one request. */
export const MAX_WATCHED_USERS = 2_500;
export const MAX_WATCHED_TRACE_BYTES = 2 * 1024 * 1024;

function bounded(name: Parameter): z.ZodNumber {
  const { min, max, integer } = PARAMETERS[name];
  return (integer ? z.number().int() : z.number()).min(min).max(max);
}

function quantity(name: Parameter): z.ZodDefault<z.ZodNumber> {
  return bounded(name).default(PARAMETERS[name].default);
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
  /** Every user has slots, and resends and confirms in them. */
  untilConfirmed: z.boolean().default(false),
  clockSpread: quantity('clockSpread'),
  attackers: quantity('attackers'),
  attack: z.enum(ATTACKS).default('fixed'),
  lie: quantity('lie'),
  vote: z.enum(VOTE_RULES).default('median'),
  /** How many relays to spread evenly over the crowd, beside those of `relayAt`. */
  relays: quantity('relays'),
  relayAt: z.array(point).max(PARAMETERS.relays.max).default([]),
  relayRange: quantity('relayRange'),
  relayLinks: quantity('relayLinks'),
  gap: quantity('gap'),
  bridges: quantity('bridges'),
  crypto: z.enum(CRYPTOS).default('stand-in'),
  /** On the trace's own clock. Left out, a trace runs from its first row to its last. */
  start: z.number().optional(),
  duration: bounded('duration').optional(),
  warmup: quantity('warmup'),
  leadIn: quantity('leadIn'),
  tail: quantity('tail'),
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
  confirmedRatio: figure,
  promptRatio: figure,
  crossingToAhead: figure,
  crossingToBehind: figure,
  latencyP50Ms: figure,
  latencyP90Ms: figure,
  latencyP99Ms: figure,
  overhead: figure,
  slotShare: figure,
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
  trace: traceReading.optional(),
  views: z.array(view),
});
export type Simulation = z.infer<typeof simulation>;

const watch = z.object({
  scenario,
  /** Runs both vote rules side by side, on the same crowd. */
  compare: z.boolean().default(false),
  /** The most simulated seconds for each real one; 0 is as fast as it goes. */
  speed: z.number().min(0).default(0),
  trace: traceOptions
    .extend({ name: z.string().max(255), base64: z.string().max(1.34 * MAX_WATCHED_TRACE_BYTES) })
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
