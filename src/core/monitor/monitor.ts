/** Watches a mesh node from outside, once a second. It adds nothing to the path that a packet takes. */
import type { Neighbour, Status } from '../api/mesh.ts';
import type { Sample, Snapshot, VoteRecord, WatchedNeighbour } from '../api/monitor.ts';
import { epochAt, type LocalTime, startOf } from '../clock/epoch.ts';
import type { MeshTime } from '../clock/mesh-time.ts';
import { EPSILON_MS, VOTE_RULES, type Vote } from '../clock/vote.ts';
import type { MeshNode } from '../mesh/node.ts';
import { countsOf, minus } from './counts.ts';
import { describeKeys, type KeyState } from './key-tree.ts';
import { RateMeter } from './rate-meter.ts';
import { SampleSeries } from './sample-series.ts';
import { SPANS, type Span } from './spans.ts';
import { SplitWatch } from './split-watch.ts';
import { SyncTimer } from './sync-timer.ts';

/** Two minutes' worth. */
export const KEPT_VOTES = 24;
/** Two ticks further apart than this had a sleep between them, or a change of the date. */
const GAP_MS = 5_000;

/** What the mesh node does not know itself. */
export interface NodeReadings extends Pick<Snapshot, 'battery'> {
  now: MeshTime;
  sync: Status['sync'];
  neighbours: (Neighbour & Pick<WatchedNeighbour, 'signalDbm'>)[];
  keys: KeyState | null;
  backlog: number | null;
}

interface LinkWatch {
  meter: RateMeter;
  split: SplitWatch;
}

export class Monitor {
  readonly #node: MeshNode;
  readonly #startedAt: number;
  readonly #histories = new Map(SPANS.map((span) => [span, new SampleSeries(span)]));
  readonly #meter: RateMeter;
  readonly #syncTimer: SyncTimer;
  #links = new Map<number, LinkWatch>();
  #votes: VoteRecord[] = [];
  #last: Pick<Sample, 'counts' | 'drops'> & { now: LocalTime };

  constructor(node: MeshNode, now: LocalTime) {
    this.#node = node;
    this.#startedAt = now.monotonic;
    this.#meter = new RateMeter(now.monotonic);
    this.#syncTimer = new SyncTimer(now.monotonic);
    this.#last = { now, ...this.#totals() };
  }

  recordVote({ rule, drawn, before, adopted, reason }: Vote, now: LocalTime): void {
    const record: VoteRecord = {
      number: (this.#votes[0]?.number ?? 0) + 1,
      time: now.system,
      rule,
      drawn: drawn.map(({ link, offset }) => ({
        link,
        offsetMs: offset,
        agreed: Math.abs(offset - adopted) < EPSILON_MS,
      })),
      beforeMs: before,
      adoptedMs: adopted,
      reason,
    };
    this.#votes = [record, ...this.#votes].slice(0, KEPT_VOTES);
  }

  /** Call about once a second. */
  tick(current: NodeReadings): void {
    const sample = this.#sample(current);
    for (const history of this.#histories.values()) history.add(sample);
    this.#meter.read(this.#node.traffic, current.now.monotonic);
    this.#syncTimer.observe(current.sync, current.now.monotonic);
    this.#watchLinks(current);
  }

  series(span: Span, now: LocalTime): Sample[] {
    return this.#histories.get(span)?.upTo(now.system) ?? [];
  }

  snapshot({ now, sync, neighbours, keys, backlog, battery }: NodeReadings): Snapshot {
    const { clock, store } = this.#node;
    const { counts, drops } = this.#totals();
    const queued = new Map(this.#node.neighbours.map((link) => [link.id, link.queued]));
    const epoch = epochAt(now.mesh);
    return {
      time: now.system,
      uptimeMs: Math.round(now.monotonic - this.#startedAt),
      clock: {
        ...this.#syncTimer.observe(sync, now.monotonic),
        offsetMs: clock.offset,
        rule: clock.rule,
        rules: [...VOTE_RULES],
        votes: this.#votes,
      },
      epoch,
      rolloverInMs: startOf(epoch + 1) - now.mesh,
      keys: keys && describeKeys(keys, now),
      traffic: {
        rates: this.#meter.rates,
        totals: counts,
        drops,
        store: { packets: store.count, bytes: store.bytes, limitBytes: store.limit },
        backlog,
      },
      neighbours: neighbours.map((neighbour) => {
        const { meter, split } = this.#watchOf(neighbour.id, now.monotonic);
        const queue = queued.get(neighbour.id) ?? 0;
        return { ...neighbour, rates: meter.rates, queued: queue, split: split.isSplit(now.monotonic) };
      }),
      battery,
    };
  }

  #totals(): Pick<Sample, 'counts' | 'drops'> {
    const { traffic } = this.#node;
    return { counts: countsOf(traffic), drops: { ...traffic.drops } };
  }

  #sample({ now, neighbours, backlog }: NodeReadings): Sample {
    const { clock, store } = this.#node;
    const [last, totals] = [this.#last, this.#totals()];
    this.#last = { now, ...totals };
    const voters = neighbours.filter((neighbour) => neighbour.clock === 'voting');
    return {
      time: now.system,
      afterGap: Math.abs(now.system - last.now.system) > GAP_MS,
      durationMs: Math.round(now.monotonic - last.now.monotonic),
      ownOffsetMs: clock.offset,
      offsetsMs: Object.fromEntries(
        voters.map((each) => [each.id, clock.offset + (each.clockOffsetMs ?? 0)]),
      ),
      counts: minus(totals.counts, last.counts),
      drops: minus(totals.drops, last.drops),
      storeBytes: store.bytes,
      backlog: backlog ?? 0,
    };
  }

  /** The table is made anew each time, so a link that has gone leaves nothing behind. */
  #watchLinks({ now, sync, neighbours }: NodeReadings): void {
    const links = new Map<number, LinkWatch>();
    for (const { id, openedAt, flow } of this.#node.neighbours) {
      const watch = this.#watchOf(id, openedAt);
      watch.meter.read(flow, now.monotonic);
      links.set(id, watch);
    }
    for (const { id, clock, clockOffsetMs } of neighbours) {
      links
        .get(id)
        ?.split.observe(sync === 'inSync' && clock === 'voting' ? clockOffsetMs : null, now.monotonic);
    }
    this.#links = links;
  }

  #watchOf(link: number, openedAt: number): LinkWatch {
    return this.#links.get(link) ?? { meter: new RateMeter(openedAt), split: new SplitWatch() };
  }
}
