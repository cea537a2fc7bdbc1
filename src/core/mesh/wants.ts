/** Packets that were announced and have yet to arrive. Each is asked of one neighbour at a time. */
import { type Lane, SURPLUS } from './frames.ts';
import type { Link } from './link.ts';
import { epochOfId, type PacketId } from './packet-id.ts';
import { BACKLOG, LAST, type Rank } from './pipeline.ts';
import type { Traffic } from './traffic.ts';
import {
  ANNOUNCE_WINDOW,
  DISTRUST_MS,
  GIVE_UP_MS,
  MAX_IDS_PER_FRAME,
  MAX_LAG_MS,
  MAX_OPEN_REQUESTS,
  MAX_WANTS,
  SLOW_MS,
  STALL_MS,
} from './tuning.ts';

/** Beyond this many, holders that have left are forgotten. */
const MANY_HOLDERS = 16;
/** The weight of each answer in the lag, and of each second without one. */
const LAG_SMOOTHING = 1 / 8;

export interface Want {
  id: PacketId;
  lane: Lane;
  /** Every offer of it came from a backlog. */
  old: boolean;
  /** Who announced it, and has not yet failed to deliver. Empty once nobody needs to. */
  holders: Link[];
  /** Null while it waits in the holders' pipelines. */
  asked: Link | null;
  askedAt: number;
}

export class Wants {
  /** How long a request has lately taken. A radio's links share its queue, so there is one figure for all. */
  lagMs = 0;
  readonly #wants = new Map<PacketId, Want>();
  readonly #traffic: Traffic;
  #answered = false;

  constructor(traffic: Traffic) {
    this.#traffic = traffic;
  }

  get count(): number {
    return this.#wants.size;
  }

  /** Returns whether the id now waits in the link's pipeline; otherwise it is settled. */
  announced(id: PacketId, lane: Lane, rank: Rank, link: Link, now: number): boolean {
    let want = this.#wants.get(id);
    if (want?.holders.includes(link)) return false;
    if (!want?.asked && !this.#hasRoom(link)) {
      this.#traffic.drop('overLimit');
      return false;
    }
    if (want) {
      if (want.holders.length >= MANY_HOLDERS) want.holders = want.holders.filter(isOpen);
      want.holders.push(link);
      if (lane < want.lane) want.lane = lane;
      want.old &&= rank === BACKLOG;
    } else {
      want = { id, lane, old: rank === BACKLOG, holders: [link], asked: null, askedAt: now };
      this.#wants.set(id, want);
    }
    if (!want.asked) {
      link.pipeline.offer(want, lane === SURPLUS ? LAST : rank);
      return true;
    }
    if (now < want.asked.pipeline.distrustedUntil) this.#askAnother(want, now);
    return false;
  }

  /** Asks `link` for as many of its offers as its pipeline takes. */
  fill(link: Link, now: number): void {
    for (let want = link.pipeline.next(); want; want = link.pipeline.next()) {
      if (isWaiting(want)) ask(want, link, now);
    }
  }

  /** Ends the want for a packet that has arrived, and returns what its announcers said. */
  arrived(id: PacketId, link: Link, now: number): Pick<Want, 'lane' | 'old' | 'holders'> | undefined {
    const want = this.#wants.get(id);
    if (!want) return undefined;
    link.pipeline.deliveredAt = now;
    if (want.asked === link) {
      link.pipeline.answeredIn(now - want.askedAt);
      this.lagMs += LAG_SMOOTHING * (Math.min(now - want.askedAt, MAX_LAG_MS) - this.lagMs);
      this.#answered = true;
    }
    const { lane, old, holders } = want;
    if (!holders.includes(link)) holders.push(link);
    this.#end(want);
    return { lane, old, holders };
  }

  /** `link` says that it no longer holds the packet. */
  refused(id: PacketId, link: Link, now: number): void {
    const want = this.#wants.get(id);
    if (want?.asked === link && !this.#askAnother(want, now)) this.#end(want);
  }

  onLinkClosed({ pipeline }: Link, now: number): void {
    for (const want of [...pipeline.asked]) if (!this.#askAnother(want, now)) this.#giveUp(want);
    pipeline.retain((want) => {
      if (isWaiting(want) && !want.holders.some(isOpen)) this.#giveUp(want);
      return false;
    });
    pipeline.unsent = [];
  }

  /** Call once a second. Moves stalled requests to other holders, and drops what is no longer worth having. */
  checkTimeouts(links: Iterable<Link>, oldestEpoch: number, now: number): void {
    if (!this.#answered) this.lagMs *= 1 - LAG_SMOOTHING;
    this.#answered = false;
    for (const link of links) {
      link.pipeline.retain((want) => {
        if (isWaiting(want) && epochOfId(want.id) < oldestEpoch) this.#end(want);
        return isWaiting(want);
      });
      if (link.pipeline.asked.length > 0) this.#checkRequests(link, now);
    }
  }

  #checkRequests(link: Link, now: number): void {
    const { pipeline } = link;
    for (const [turn, want] of [...pipeline.asked].entries()) {
      const waited = now - want.askedAt;
      const stalled = link.overdue(Math.max(want.askedAt, pipeline.deliveredAt), STALL_MS + this.lagMs, now);
      // The packet on its way can be only one of them, so a trickle holds only the oldest request.
      const passedOver = turn === 0 ? link.overdue(want.askedAt, SLOW_MS, now) : waited > SLOW_MS;
      if (!stalled && !passedOver) continue;
      if (this.#askAnother(want, now)) {
        if (stalled || turn === 0) pipeline.distrustedUntil = now + DISTRUST_MS;
      } else if (waited > 4 * GIVE_UP_MS) this.#giveUp(want);
    }
  }

  /** When all links together are at the bound, each still has room for a frame of ids. */
  #hasRoom({ pipeline }: Link): boolean {
    const most = this.#wants.size < MAX_WANTS ? MAX_OPEN_REQUESTS : MAX_IDS_PER_FRAME;
    return pipeline.waiting + pipeline.asked.length < most;
  }

  #askAnother(want: Want, now: number): boolean {
    const others = want.holders.filter((link) => link !== want.asked && isOpen(link));
    const able = others.filter(({ pipeline }) => pipeline.asked.length < ANNOUNCE_WINDOW);
    const next = able.find(({ pipeline }) => now >= pipeline.distrustedUntil) ?? able[0];
    if (!next) return false;
    release(want);
    want.holders = others;
    ask(want, next, now);
    return true;
  }

  #giveUp(want: Want): void {
    this.#traffic.drop('undelivered');
    this.#end(want);
  }

  #end(want: Want): void {
    release(want);
    want.holders = NOBODY;
    this.#wants.delete(want.id);
  }
}

const NOBODY: Link[] = [];

function isOpen(link: Link): boolean {
  return !link.closed;
}

function isWaiting(want: Want): boolean {
  return want.asked === null && want.holders !== NOBODY;
}

function ask(want: Want, link: Link, now: number): void {
  const { pipeline } = link;
  if (pipeline.asked.push(want) === 1) pipeline.deliveredAt = now;
  // Only a neighbour that has stopped reading lets this list fill.
  if (pipeline.unsent.length < MAX_OPEN_REQUESTS) pipeline.unsent.push(want.id);
  want.asked = link;
  want.askedAt = now;
}

function release(want: Want): void {
  const asked = want.asked?.pipeline.asked;
  if (asked?.[0] === want) asked.shift();
  else asked?.splice(asked.indexOf(want), 1);
  want.asked = null;
}
