/** Bluetooth, discovery on the local network, and what may be wrong with either. */
import { z } from 'zod';

export const MAX_BLE_LINKS = 32;
export const BLE_STACKS = ['stoprocent', 'abandonware'] as const;
export const ADAPTER_NAME = /^(hci\d{1,4}|all)$/;

export const preferences = {
  ble: z.boolean(),
  bleStack: z.enum(BLE_STACKS),
  /** Linux only: `hci0` and the like, or `all`. None means the first. */
  bleAdapters: z.array(z.string().regex(ADAPTER_NAME)).max(16),
  /** For each adapter. */
  bleLinks: z.int().min(1).max(MAX_BLE_LINKS),
  /** Raise the transmit power, where the controller allows it. */
  bleBoost: z.boolean(),
  /** Take an adapter that the system is using, without asking. */
  bleTakeAdapter: z.boolean(),
  lan: z.boolean(),
};
const choices = z.object(preferences);
export type RadioChoices = z.infer<typeof choices>;

export const DEFAULT_PREFERENCES: RadioChoices = {
  ble: true,
  bleStack: 'stoprocent',
  bleAdapters: [],
  bleLinks: 6,
  bleBoost: true,
  bleTakeAdapter: false,
  lan: false,
};

/** `inUse`: the system has the adapter, and would give it up. `busy`: another program holds it alone. */
const problem = z.enum([
  'noAdapter',
  'switchedOff',
  'noPermission',
  'inUse',
  'busy',
  'unsupported',
  'noLibrary',
  'failed',
]);
export type Problem = z.infer<typeof problem>;

const phy = z.enum(['1M', '2M', 'coded']);
export type Phy = z.infer<typeof phy>;

/** What an adapter can do. Null stands for what macOS and Windows do not tell. */
const abilities = z.object({
  /** Of the Bluetooth specification, such as `5.2`. */
  version: z.string().nullable(),
  /** A central dials, and a peripheral can be dialled. */
  roles: z.array(z.enum(['central', 'peripheral'])),
  phys: z.array(phy).nullable(),
  /** The most bytes in one packet on the air, from 27 to 251. */
  dataLength: z.number().nullable(),
  /** It has been seen to refuse to scan or dial while it advertises, so these take turns. */
  takesTurns: z.boolean(),
  /** It advertises, scans and dials on the Coded PHY as well. */
  longRange: z.boolean(),
});
export type Abilities = z.infer<typeof abilities>;

/** Why a link was not made, or ended. docs/bluetooth.md explains each. */
const linkFailure = z.enum([
  'dialRefused',
  'adapterFull',
  'noAnswer',
  'noHandshake',
  'turnedAway',
  'lost',
  'tooSlow',
  'garbled',
  'silent',
]);
export type LinkFailure = z.infer<typeof linkFailure>;

/** Those of the last five minutes, the most frequent first. */
const failures = z.array(z.object({ cause: linkFailure, count: z.number() }));

const adapter = z.object({
  name: z.string(),
  state: z.enum(['starting', 'on', 'unavailable']),
  problem: problem.nullable(),
  /** The random address now on the air; null where the operating system chooses it. */
  address: z.string().nullable(),
  /** `fixed`: the controller or the operating system offers no way to raise it. */
  power: z.object({ dBm: z.number().nullable(), control: z.enum(['raised', 'fixed', 'default']) }).nullable(),
  abilities: abilities.nullable(),
  /** `full`: it refuses to while it holds these connections. Null if it is not on, or has no peripheral role. */
  advertising: z.enum(['on', 'full', 'refused']).nullable(),
  links: z.number(),
  failures,
  /** The radio's process, and how often it has been started again after working. */
  pid: z.number().nullable(),
  restarts: z.number(),
});
export type Adapter = z.infer<typeof adapter>;

const system = z.enum(['linux', 'macos', 'windows']);
export type System = z.infer<typeof system>;

export const radio = z.object({
  system,
  /** The settings, with this run's command line laid over them. */
  choices,
  bluetooth: z.object({
    /** `on` as soon as one adapter is. */
    state: z.enum(['off', 'starting', 'on', 'unavailable']),
    problem: problem.nullable(),
    adapters: z.array(adapter),
    /** What there is to choose from. */
    present: z.array(z.string()),
  }),
  lan: z.object({
    state: z.enum(['off', 'on', 'noNetwork', 'failed']),
    /** Other nodes that have announced themselves. */
    found: z.number(),
  }),
});
export type Radio = z.infer<typeof radio>;

const clockProblem = z.enum(['clockImpossible', 'clockWentBack', 'clockDisagrees']);
export type ClockProblem = z.infer<typeof clockProblem>;

const finding = z.object({
  check: z.enum(['bluetooth', 'clock']),
  adapter: z.string().nullable(),
  /** Null if all is well. `turnedOff` is FoSAM's own switch. */
  problem: z.enum([...problem.options, ...clockProblem.options, 'turnedOff', 'notAdvertising']).nullable(),
  /** In English; a translation goes by `problem` and `system`. */
  text: z.string(),
  remedy: z.string().nullable(),
  abilities: abilities.nullable(),
  failures,
  /** The abilities and the failures, in English sentences. */
  notes: z.array(z.string()),
});
export type Finding = z.infer<typeof finding>;

const diagnosis = z.object({ ok: z.boolean(), system, findings: z.array(finding) });
export type Diagnosis = z.infer<typeof diagnosis>;

export const commands = {
  /** Null on a node that has no radio by design, such as the demo's. */
  radio: { input: z.object({}), output: radio.nullable() },
  /** Like `configure`, but what is given here also replaces what the command line said. */
  configureRadio: { input: choices.partial(), output: radio },
  /** Consents, until the node stops or Bluetooth is turned off, to taking adapters from the system. */
  takeAdapter: { input: z.object({}), output: radio },
  /** Linux: installs the helper that opens adapters. The desktop asks for an administrator's password. */
  grantBluetooth: { input: z.object({}), output: radio },
  /** Also tries again at once whatever was not working. */
  doctor: { input: z.object({}), output: diagnosis },
};

export const events = {
  radio: z.object({ radio }),
};
