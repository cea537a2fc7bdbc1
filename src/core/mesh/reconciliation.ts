/**
 * Finds which of their old packets two new neighbours need to list: range-based set reconciliation (Meyer,
 * 2023), on ranges that both ends know beforehand.
 *
 * One end sends a summary of a range: a count and a fingerprint for each of its parts. The other passes over
 * the parts that match, answers a large part that differs with a summary of its own, and lists a small one.
 *
 * A neighbour may only answer what we sent, once. Whatever it claims, we therefore hash each packet a few
 * times and list it once. Its claims are kept nowhere else, so a lie costs only the liar its packets.
 */
import { sha256 } from '@noble/hashes/sha2.js';
import { concat, equalBytes, uint } from '../util/bytes.ts';
import { Fifo } from '../util/fifo.ts';
import type { Backlog } from './backlog.ts';
import { FINGERPRINT_BYTES, type Frame, MAX_COUNT, type Part } from './frames.ts';
import type { IdIndex } from './id-index.ts';
import { epochsOf, keyOf, MAX_DIGITS, PARTS, partOf, type Range, TOP_DIGITS, wholeOf } from './ranges.ts';
import { LISTED_AT_ONCE } from './tuning.ts';

const EVERY_PART = 2 ** PARTS - 1;
const NO_FINGERPRINT = new Uint8Array(0);

export class Reconciliation {
  readonly #index: IdIndex;
  readonly #backlog: Backlog;
  /** New for each link, so that nobody can prepare two sets of packets with one fingerprint. */
  readonly #salt: Uint8Array;
  readonly #toSummarise = new Fifo<Range>();
  readonly #toAsk = new Fifo<Frame>();
  /** For each summary that we sent, a bit for each part that has not been answered. */
  readonly #unanswered = new Map<number, number>();
  #topsToCome = 0;

  /** The end with the lower nonce begins, with its `tops`. */
  constructor(index: IdIndex, backlog: Backlog, nonces: { ours: number; theirs: number }, tops: Range[]) {
    const { ours, theirs } = nonces;
    this.#index = index;
    this.#backlog = backlog;
    this.#salt = concat(uint(6, Math.min(ours, theirs)), uint(6, Math.max(ours, theirs)));
    if (ours < theirs) for (const top of tops) this.#toSummarise.push(top);
    else this.#topsToCome = 2;
  }

  /** Returns false for a frame that answers nothing. */
  receive(frame: Extract<Frame, { range: Range }>, oldestEpoch: number): boolean {
    return frame.type === 'summary'
      ? this.#onSummary(frame.range, frame.parts, oldestEpoch)
      : this.#onDiffer(frame.range, frame.parts);
  }

  nextSummary(oldestEpoch: number): Frame | undefined {
    const range = this.#toSummarise.shift();
    if (!range) return undefined;
    this.#unanswered.set(keyOf(range), EVERY_PART);
    const parts = Array.from({ length: PARTS }, (_, number) =>
      this.#describe(partOf(range, number), oldestEpoch),
    );
    return { type: 'summary', range, parts };
  }

  /** Best sent after our own list, which the neighbour then need not repeat. */
  nextDiffer(): Frame | undefined {
    return this.#toAsk.shift();
  }

  #onSummary(range: Range, parts: Part[], oldestEpoch: number): boolean {
    if (!this.#expects(range)) return false;
    let differing = 0;
    for (const [number, theirs] of parts.entries()) {
      const part = partOf(range, number);
      const ours = this.#describe(part, oldestEpoch);
      if (ours === 'expired' || theirs === 'expired' || equalBytes(ours.fingerprint, theirs.fingerprint))
        continue;
      if (Math.min(ours.count, theirs.count) > LISTED_AT_ONCE && part.digits < MAX_DIGITS) {
        this.#toSummarise.push(part);
      } else {
        this.#backlog.add(part);
        if (theirs.count > 0) differing |= 1 << number;
      }
    }
    if (differing !== 0) this.#toAsk.push({ type: 'differ', range, parts: differing });
    return true;
  }

  #onDiffer(range: Range, parts: number): boolean {
    const answered = this.#answer(range, parts);
    for (let number = 0; number < PARTS; number++) {
      if (answered & (1 << number)) this.#backlog.add(partOf(range, number));
    }
    return answered !== 0;
  }

  #expects(range: Range): boolean {
    if (range.digits === TOP_DIGITS) return this.#topsToCome-- > 0;
    const { whole, part } = wholeOf(range);
    return this.#answer(whole, 1 << part) !== 0;
  }

  /** Marks `parts` as answered, and returns those that were not yet. */
  #answer(range: Range, parts: number): number {
    const open = this.#unanswered.get(keyOf(range)) ?? 0;
    if (open & parts) this.#unanswered.set(keyOf(range), open & ~parts);
    return open & parts;
  }

  #describe(range: Range, oldestEpoch: number): Part {
    if (epochsOf(range).last < oldestEpoch) return 'expired';
    const { count, bytes } = this.#index.contents(range);
    if (count === 0) return { count, fingerprint: NO_FINGERPRINT };
    const fingerprint = sha256(concat(this.#salt, bytes)).subarray(0, FINGERPRINT_BYTES);
    return { count: Math.min(count, MAX_COUNT), fingerprint };
  }
}
