/**
 * Which packet a full store lets go.
 *
 * Neighbours have no identity, so a share for each link is a share for each reconnection. Time cannot be
 * multiplied like that. The room is therefore divided first among the periods in which packets came, and
 * only then among the links of a period: a flood, over however many links, competes with itself.
 *
 * What came first stays, and sources that brought little are not told apart. The node's own packets are
 * one more source, so watching what it drops does not pick them out. Only a link's own surplus goes
 * oldest first: that has been passed on, and a full store would otherwise stop relaying for the link.
 */
import { LANES, type Lane, NORMAL, SURPLUS } from './frames.ts';
import { MODEST_BYTES, RECENT_SHARE, SHARE_PERIOD_MS } from './tuning.ts';

/** A link, or the node itself. */
export type Source = object;
/** Links that came and went within moments. */
const VISITORS: Source = {};

export interface Charged {
  lane: Lane;
  /** The room that it takes; 0 once it has been removed. */
  bytes: number;
  account: Pile;
}

export class Pile {
  bytes = 0;
  /** For an account, the pile of its whole period. */
  readonly whole: Pile | undefined;
  readonly lanes: [Charged[], Charged[]] = [[], []];
  /** The surplus before this index has been removed. */
  #firstSurplus = 0;

  constructor(whole?: Pile) {
    this.whole = whole;
  }

  add(item: Charged): void {
    this.bytes += item.bytes;
    this.lanes[item.lane].push(item);
  }

  /** The newest of the surplus, or else the newest. */
  top(): Charged | undefined {
    for (const stack of [this.lanes[SURPLUS], this.lanes[NORMAL]]) {
      while (stack.at(-1)?.bytes === 0) stack.pop();
      if (stack.length > 0) return stack.at(-1);
    }
    return undefined;
  }

  oldestSurplus(): Charged | undefined {
    const surplus = this.lanes[SURPLUS];
    while (surplus[this.#firstSurplus]?.bytes === 0) this.#firstSurplus++;
    const oldest = surplus[this.#firstSurplus];
    if (!oldest) surplus.length = this.#firstSurplus = 0;
    return oldest;
  }

  compact(): void {
    for (const lane of LANES) this.lanes[lane] = this.lanes[lane].filter((item) => item.bytes > 0);
    this.#firstSurplus = 0;
  }
}

class Period extends Pile {
  readonly accounts = new Map<Source, Pile>();

  accountOf(source: Source): Pile {
    const known = this.accounts.get(source);
    if (known) return known;
    const account = new Pile(this);
    this.accounts.set(source, account);
    return account;
  }
}

export class Shares<Item extends Charged> {
  readonly #periods = new Map<number, Period>();

  /** The account for what `source` brings now. */
  accountOf(source: Source, now: number): Pile {
    if (!this.#periods.has(periodAt(now))) this.#periods.set(periodAt(now), new Period());
    return (this.#periods.get(periodAt(now)) as Period).accountOf(source);
  }

  charge(item: Item): void {
    item.account.add(item);
    item.account.whole?.add(item);
  }

  refund(item: Item): void {
    item.account.bytes -= item.bytes;
    if (item.account.whole) item.account.whole.bytes -= item.bytes;
    item.bytes = 0;
  }

  /** A period's brief visits count as one source, or each reconnection would look modest. */
  poolVisit(source: Source): void {
    for (const period of this.#periods.values()) {
      const visit = period.accounts.get(source);
      period.accounts.delete(source);
      for (const item of visit?.lanes.flat() ?? []) {
        item.account = period.accountOf(VISITORS);
        item.account.add(item);
      }
    }
  }

  /** The packet to evict from a store of `limit` bytes. */
  victim(limit: number, now: number): Item | undefined {
    // Packets that have just come are still being passed on, so their periods may hold more.
    const weight = ([number, { bytes }]: [number, Period]): number =>
      bytes === 0
        ? Number.NEGATIVE_INFINITY
        : bytes - (number >= periodAt(now) - 1 ? RECENT_SHARE * limit : 0);
    const period = heaviest(this.#periods, weight)?.[1];
    const account = period && heaviest(period.accounts.values(), ({ bytes }) => bytes);
    if (!account || account.bytes <= MODEST_BYTES) return period?.top() as Item | undefined;
    const isOneLink = account !== period.accounts.get(VISITORS);
    return ((isOneLink ? account.oldestSurplus() : undefined) ?? account.top()) as Item | undefined;
  }

  /** Forgets what has been removed. */
  compact(): void {
    for (const [number, period] of this.#periods) {
      if (period.bytes === 0) this.#periods.delete(number);
      period.compact();
      for (const [source, account] of period.accounts) {
        if (account.bytes === 0) period.accounts.delete(source);
        account.compact();
      }
    }
  }
}

function periodAt(now: number): number {
  return Math.floor(now / SHARE_PERIOD_MS);
}

function heaviest<Thing>(things: Iterable<Thing>, weight: (thing: Thing) => number): Thing | undefined {
  let [found, most]: [Thing | undefined, number] = [undefined, Number.NEGATIVE_INFINITY];
  for (const thing of things) {
    const each = weight(thing);
    if (each > most) [found, most] = [thing, each];
  }
  return found;
}
