/**
 * The ids of anonymous letters, for as long as their packets can be on the mesh. Each has a stream of its
 * own, so they do not fold into runs as a contact's do.
 */
import { z } from 'zod';
import { LONGEST_STAY_MS } from '../clock/epoch.ts';
import type { MessageId } from '../formats/message-id.ts';
import { type Records, readAll, type Stored } from './records.ts';

const PREFIX = 'seen/';
/** When it is full, further letters are refused: forgetting an id early would let a deleted letter come back. */
const MAX_IDS = 20_000;
const record = z.object({ id: z.string(), at: z.number() });

export class SeenIds {
  /** When each last came; the oldest first. */
  readonly #seen: Map<MessageId, number>;
  readonly #records: Records;

  constructor(stored: Stored, records: Records) {
    const all = readAll(stored, PREFIX, record).sort((a, b) => a.at - b.at);
    this.#seen = new Map(all.map(({ id, at }) => [id, at]));
    this.#records = records;
  }

  /** Notes the id. True if it is new, and there was room for it. */
  admit(id: MessageId, now: number): boolean {
    const known = this.#seen.delete(id);
    if (this.#seen.size >= MAX_IDS) return false;
    this.#seen.set(id, now);
    this.#records.put(PREFIX + id, { id, at: now });
    return !known;
  }

  /** An id that is dated ahead, by a clock since set back, starts its time again. */
  forgetOld(now: { system: number; believed: number }): void {
    for (const [id, at] of this.#seen) {
      if (at > now.system) this.admit(id, now.system);
      else if (now.believed < at + LONGEST_STAY_MS) return;
      else if (this.#seen.delete(id)) this.#records.delete(PREFIX + id);
    }
  }
}
