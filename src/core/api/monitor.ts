/**
 * What the monitor shows. Nothing here says whether a packet decrypted.
 * Times are milliseconds since 1970 on this machine's clock, and offsets are counted from that clock.
 */
import { z } from 'zod';
import { SPANS } from '../monitor/spans.ts';
import { neighbour, status } from './mesh.ts';

/** Both take effect in the desktop app, in relay mode. */
export const preferences = { keepAwake: z.boolean(), startAtLogin: z.boolean() };
export const DEFAULT_PREFERENCES = { keepAwake: true, startAtLogin: false };

const flow = z.object({
  packetsIn: z.number(),
  packetsOut: z.number(),
  bytesIn: z.number(),
  bytesOut: z.number(),
});
/** The four counters of a flow, each a second. */
export type Rates = z.infer<typeof flow>;

const counts = flow.extend({
  /** The bytes that were new packets coming in, or packets going out. The rest is overhead. */
  payloadIn: z.number(),
  payloadOut: z.number(),
  new: z.number(),
  duplicate: z.number(),
  expired: z.number(),
  /** Our own slots, whatever they held. */
  slots: z.number(),
  /** The sum of `drops`. */
  dropped: z.number(),
});
export type Counts = z.infer<typeof counts>;

const drops = z.record(z.string(), z.number());

const clockSample = z.object({
  time: z.number(),
  /** It follows a sleep or a change of the date, so no line should join it to the one before. */
  afterGap: z.boolean(),
  ownOffsetMs: z.number(),
  /** The neighbours that had a vote, by id. */
  offsetsMs: z.record(z.string(), z.number()),
});
export type ClockSample = z.infer<typeof clockSample>;
export const clockSamples = z.array(clockSample);

/** The `durationMs` that ended at `time`. Counts are sums over it, the backlog its peak, the rest its end. */
const sample = clockSample.extend({
  durationMs: z.number(),
  counts,
  drops,
  storeBytes: z.number(),
  backlog: z.number(),
});
export type Sample = z.infer<typeof sample>;

const voteRecord = z.object({
  /** Counts from 1 in each run. */
  number: z.number(),
  time: z.number(),
  rule: z.string(),
  /** A ballot `agreed` if it is within the vote's ε of the offset that was adopted. */
  drawn: z.array(z.object({ link: z.number(), offsetMs: z.number(), agreed: z.boolean() })),
  beforeMs: z.number(),
  adoptedMs: z.number(),
  reason: z.string(),
});
export type VoteRecord = z.infer<typeof voteRecord>;

/** The 32 siblings at one depth of the key tree, on the way down to the current epoch. */
const treeRow = z.object({
  /** How much time lies under each. */
  spanMs: z.number(),
  /** `opened`: its own key is erased, and some below it are held. `derivable`: a key above it is held. */
  cells: z.array(z.enum(['erased', 'opened', 'held', 'derivable'])),
  current: z.number(),
});
export type TreeRow = z.infer<typeof treeRow>;

const keys = z.object({
  oldestEpoch: z.number(),
  /** Null before the first erasure of this run. */
  erasedAt: z.number().nullable(),
  /** For each lifetime: a message that was sealed before `time` can no longer be opened. */
  safeBefore: z.array(z.object({ lifetime: z.number(), time: z.number() })),
  /** How long until the mesh reaches the oldest key; 0 unless the keys are ahead. */
  aheadMs: z.number(),
  held: z.number(),
  tree: z.array(treeRow),
});
export type Keys = z.infer<typeof keys>;

const watchedNeighbour = neighbour.extend({
  signalDbm: z.number().nullable(),
  rates: flow,
  /** Packets that it has asked for and not yet been sent. */
  queued: z.number(),
  /** For a minute or more it has kept a steady time of its own, while we were in sync with the rest. */
  split: z.boolean(),
});
export type WatchedNeighbour = z.infer<typeof watchedNeighbour>;

const battery = z.object({ percent: z.number(), discharging: z.boolean(), low: z.boolean() });
export type Battery = z.infer<typeof battery>;

const snapshot = z.object({
  time: z.number(),
  uptimeMs: z.number(),
  clock: z.object({
    sync: status.shape.sync,
    /** How long `sync` has been what it is. */
    forMs: z.number(),
    /** While in sync: how long the syncing before it lasted. */
    tookMs: z.number().nullable(),
    offsetMs: z.number(),
    rule: z.string(),
    /** What `configure` takes as `voteRule`. */
    rules: z.array(z.string()),
    /** Newest first. */
    votes: z.array(voteRecord),
  }),
  epoch: z.number(),
  rolloverInMs: z.number(),
  /** Null on a relay, and while the profile is locked. */
  keys: keys.nullable(),
  traffic: z.object({
    /** Over the last five seconds. */
    rates: flow,
    /** Since the start, as are `drops`. */
    totals: counts,
    drops,
    store: z.object({ packets: z.number(), bytes: z.number(), limitBytes: z.number() }),
    /** Packets that await their trial decryption; null without keys. */
    backlog: z.number().nullable(),
  }),
  neighbours: z.array(watchedNeighbour),
  /** Read only on a relay; null too if the machine has none. */
  battery: battery.nullable(),
});
export type Snapshot = z.infer<typeof snapshot>;

const span = z.literal(SPANS).default(60);
const exportFormat = z.enum(['csv', 'json']);
export type ExportFormat = z.infer<typeof exportFormat>;

export const commands = {
  monitor: { input: z.object({}), output: snapshot },
  /** The last `span` seconds, oldest first. */
  series: { input: z.object({ span }), output: z.array(sample) },
  exportSeries: {
    input: z.object({ span, format: exportFormat }),
    output: z.object({ fileName: z.string(), text: z.string() }),
  },
};

export const events = {
  /** Once a second, however much traffic there is. */
  monitor: z.object({ monitor: snapshot }),
};
