/** The advertisers that one adapter has heard, and which of them to dial next. */
import type { Uniform } from '../../../core/util/random.ts';

/** Several rounds of scanning. */
const FORGET_MS = 15_000;
const FIRST_REST_MS = 1_000;
const LONGEST_REST_MS = 30_000;
/** Below this a link mostly carries retransmissions, so it is a last resort. */
const WEAK_DBM = -88;
/** Relays on the Coded PHY are few and faint, and join crowds that nobody else can. They get this share of calls. */
const LONG_RANGE_SHARE = 1 / 3;
/** At about 150 bytes each. */
export const MAX_CANDIDATES = 512;

export interface Candidate {
  peer: string;
  dBm: number | null;
  longRange: boolean;
  /** Known once it has answered a hello. */
  token?: string;
  heardAt: number;
  restsUntil: number;
  failures: number;
}

export class Candidates {
  readonly #uniform: Uniform;
  /** In the order in which they were last heard. */
  readonly #heard = new Map<string, Candidate>();

  constructor(uniform: Uniform) {
    this.#uniform = uniform;
  }

  get(peer: string): Candidate | undefined {
    return this.#heard.get(peer);
  }

  hear(peer: string, dBm: number | null, now: number, longRange = false): void {
    // Two nodes hear each other at the same moment; a random wait keeps most of them from both dialling.
    const known = this.#heard.get(peer) ?? { restsUntil: now + FIRST_REST_MS * this.#uniform(), failures: 0 };
    this.#heard.delete(peer);
    this.#heard.set(peer, { ...known, peer, dBm, longRange, heardAt: now });
    const [stalest] = this.#heard.keys();
    if (stalest !== undefined && this.#heard.size > MAX_CANDIDATES) this.#heard.delete(stalest);
  }

  identify(peer: string, token: string): void {
    const candidate = this.#heard.get(peer);
    if (candidate) candidate.token = token;
  }

  /** Each failure in a row doubles the wait. */
  backOff(peer: string, now: number): void {
    const candidate = this.#heard.get(peer);
    if (candidate) this.#rest(candidate, FIRST_REST_MS * 2 ** ++candidate.failures, now);
  }

  /** After a good link: one that broke is soon worth another try, one that gave way to a new one is not. */
  release(peer: string, cause: 'lost' | 'rotated', now: number): void {
    const candidate = this.#heard.get(peer);
    if (!candidate) return;
    candidate.failures = 0;
    this.#rest(candidate, cause === 'lost' ? FIRST_REST_MS : LONGEST_REST_MS, now);
  }

  /** At random, not the strongest: everyone's nearest neighbours would make cliques, and cliques are islands. */
  pick(now: number, isLinked: (candidate: Candidate) => boolean): Candidate | undefined {
    const ready = [...this.#heard.values()].filter(
      (each) => now - each.heardAt < FORGET_MS && now >= each.restsUntil && !isLinked(each),
    );
    const strong = ready.filter(({ dBm }) => dBm === null || dBm > WEAK_DBM);
    const far = ready.filter(({ longRange }) => longRange);
    const near = strong.length > 0 ? strong : ready;
    const pool = far.length > 0 && this.#uniform() < LONG_RANGE_SHARE ? far : near;
    return pool[Math.floor(this.#uniform() * pool.length)];
  }

  #rest(candidate: Candidate, ms: number, now: number): void {
    candidate.restsUntil = now + Math.min(ms, LONGEST_REST_MS) * (0.5 + this.#uniform() / 2);
  }
}
