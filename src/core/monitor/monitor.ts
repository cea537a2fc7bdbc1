/** Watches a mesh node from outside, once a second. It adds nothing to the path that a packet takes. */
import type { Neighbour, Status } from '../api/mesh.ts';
import type { Sample, Snapshot, VoteRecord, WatchedNeighbour } from '../api/monitor.ts';
import type { Moment } from '../chat/moment.ts';
import { epochAt, type Instant, startOf } from '../clock/epoch.ts';
import { EPSILON_MS, VOTE_RULES, type Vote } from '../clock/vote.ts';
import type { MeshNode } from '../mesh/node.ts';
import { countsOf, minus } from './counts.ts';
import { History } from './history.ts';
import { describeKeys, type KeyState } from './keys.ts';
import { RateMeter } from './rate-meter.ts';
import { SPANS, type Span } from './spans.ts';
import { SplitWatch } from './split-watch.ts';
import { SyncTimer } from './sync-timer.ts';

/** Two minutes' worth. */
export const KEPT_VOTES = 24;
/** Two ticks further apart than this had a sleep between them, or a change of the date. */
const GAP_MS = 5_000;

/** What the mesh node does not know itself. */
export interface Surroundings extends Pick<Snapshot, 'battery'> {
  now: Moment;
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
  readonly #histories = new Map(SPANS.map((span) => [span, new History(span)]));
  readonly #meter: RateMeter;
  readonly #syncTimer: SyncTimer;
  #links = new Map<number, LinkWatch>();
  #votes: VoteRecord[] = [];
  #last: Pick<Sample, 'counts' | 'drops'> & { now: Instant };

  constructor(node: MeshNode, now: Instant) {
    this.#node = node;
    this.#startedAt = now.steady;
    this.#meter = new RateMeter(now.steady);
    this.#syncTimer = new SyncTimer(now.steady);
    this.#last = { now, ...this.#totals() };
  }

  recordVote({ rule, drawn, before, adopted, reason }: Vote, now: Instant): void {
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
  tick(around: Surroundings): void {
    const sample = this.#sample(around);
    for (const history of this.#histories.values()) history.add(sample);
    this.#meter.read(this.#node.traffic, around.now.steady);
    this.#syncTimer.observe(around.sync, around.now.steady);
    this.#watchLinks(around);
  }

  series(span: Span, now: Instant): Sample[] {
    return this.#histories.get(span)?.upTo(now.system) ?? [];
  }

  snapshot({ now, sync, neighbours, keys, backlog, battery }: Surroundings): Snapshot {
    const { clock, store } = this.#node;
    const { counts, drops } = this.#totals();
    const queued = new Map(this.#node.neighbours.map((link) => [link.id, link.queued]));
    const epoch = epochAt(now.mesh);
    return {
      time: now.system,
      uptimeMs: Math.round(now.steady - this.#startedAt),
      clock: {
        ...this.#syncTimer.observe(sync, now.steady),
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
        const { meter, split } = this.#watchOf(neighbour.id, now.steady);
        const queue = queued.get(neighbour.id) ?? 0;
        return { ...neighbour, rates: meter.rates, queued: queue, split: split.isSplit(now.steady) };
      }),
      battery,
    };
  }

  #totals(): Pick<Sample, 'counts' | 'drops'> {
    const { traffic } = this.#node;
    return { counts: countsOf(traffic), drops: { ...traffic.drops } };
  }

  #sample({ now, neighbours, backlog }: Surroundings): Sample {
    const { clock, store } = this.#node;
    const [last, totals] = [this.#last, this.#totals()];
    this.#last = { now, ...totals };
    const voters = neighbours.filter((neighbour) => neighbour.clock === 'voting');
    return {
      time: now.system,
      afterGap: Math.abs(now.system - last.now.system) > GAP_MS,
      durationMs: Math.round(now.steady - last.now.steady),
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
  #watchLinks({ now, sync, neighbours }: Surroundings): void {
    const links = new Map<number, LinkWatch>();
    for (const { id, openedAt, flow } of this.#node.neighbours) {
      const watch = this.#watchOf(id, openedAt);
      watch.meter.read(flow, now.steady);
      links.set(id, watch);
    }
    for (const { id, clock, clockOffsetMs } of neighbours) {
      links
        .get(id)
        ?.split.observe(sync === 'inSync' && clock === 'voting' ? clockOffsetMs : null, now.steady);
    }
    this.#links = links;
  }

  #watchOf(link: number, openedAt: number): LinkWatch {
    return this.#links.get(link) ?? { meter: new RateMeter(openedAt), split: new SplitWatch() };
  }
}
