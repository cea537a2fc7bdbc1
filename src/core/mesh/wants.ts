/** Packets that were announced and have yet to arrive. Each is asked of one neighbour at a time. */
import type { Lane } from './frames.ts';
import type { Link } from './link.ts';
import type { PacketId } from './packet-id.ts';
import type { Traffic } from './traffic.ts';
import { ANNOUNCE_WINDOW, DISTRUST_MS, GIVE_UP_MS, MAX_OPEN_REQUESTS, SLOW_MS, STALL_MS } from './tuning.ts';

/** Beyond this many, holders that have left are forgotten. */
const MAX_HOLDERS = 16;

export interface Want {
  id: PacketId;
  lane: Lane;
  /** Who announced it. Those up to `asked` have had their turn. */
  holders: Link[];
  asked: Link;
  askedAt: number;
}

export class Wants {
  readonly #wants = new Map<PacketId, Want>();
  readonly #traffic: Traffic;

  constructor(traffic: Traffic) {
    this.#traffic = traffic;
  }

  announced(id: PacketId, lane: Lane, link: Link, now: number): void {
    const want = this.#wants.get(id);
    if (!want) {
      if (link.owed >= MAX_OPEN_REQUESTS) this.#traffic.drop('overLimit');
      else this.#wants.set(id, ask({ id, lane, holders: [link], asked: link, askedAt: now }, link, now));
    } else if (!want.holders.includes(link)) {
      if (want.holders.length >= MAX_HOLDERS)
        want.holders = want.holders.filter((each) => !each.closed || each === want.asked);
      want.holders.push(link);
      if (lane < want.lane) want.lane = lane;
      if (now < want.asked.distrustedUntil) this.#askNext(want, now);
    }
  }

  /** Ends the want for a packet that has arrived, if there was one. */
  arrived(id: PacketId, link: Link, now: number): Want | undefined {
    const want = this.#wants.get(id);
    if (!want) return undefined;
    link.deliveredAt = now;
    this.#end(want);
    return want;
  }

  /** `link` says that it no longer holds the packet. */
  refused(id: PacketId, link: Link, now: number): void {
    const want = this.#wants.get(id);
    if (want?.asked === link && !this.#askNext(want, now)) this.#end(want);
  }

  /** Moves stalled requests to other holders, and gives up those that nobody answers. */
  checkTimeouts(now: number): void {
    for (const want of this.#wants.values()) {
      const link = want.asked;
      const waited = now - want.askedAt;
      const idle = Math.min(waited, now - link.deliveredAt);
      if (!link.closed && idle < STALL_MS && waited < SLOW_MS) continue;
      if (this.#askNext(want, now)) {
        link.distrustedUntil = now + DISTRUST_MS;
      } else if (link.closed || waited > 4 * GIVE_UP_MS) {
        this.#traffic.drop('undelivered');
        this.#end(want);
      }
    }
  }

  #askNext(want: Want, now: number): boolean {
    const untried = want.holders.slice(want.holders.indexOf(want.asked) + 1);
    const next = untried.find((link) => !link.closed && link.owed < ANNOUNCE_WINDOW);
    if (!next) return false;
    want.asked.owed--;
    ask(want, next, now);
    return true;
  }

  #end(want: Want): void {
    want.asked.owed--;
    this.#wants.delete(want.id);
  }
}

function ask(want: Want, link: Link, now: number): Want {
  if (link.owed++ === 0) link.deliveredAt = now;
  // Only a neighbour that has stopped reading lets this list fill.
  if (link.requests.length < MAX_OPEN_REQUESTS) link.requests.push(want.id);
  want.asked = link;
  want.askedAt = now;
  return want;
}
