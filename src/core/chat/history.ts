/** The messages of every conversation, in reading order, until they disappear. */
import { z } from 'zod';
import { DEFAULT_RETENTION, type Message, message, type Retention, retention } from '../api/chat.ts';
import { type Records, readAll, type Stored } from './records.ts';

const MESSAGES = 'message/';
const THREADS = 'thread/';

const entry = message.extend({
  /** When the user read it, or a neighbour took it. Its time to disappear counts from here. */
  settledAt: z.number().nullable(),
  /** The mesh time at which relays let go of our message. */
  expiresAt: z.number().nullable(),
});
export type Entry = z.infer<typeof entry>;

const notes = z.object({
  id: z.string(),
  retention,
  /** The ids received. They outlive their messages, so that a replayed or resent one never shows twice. */
  received: z.array(z.object({ first: z.string(), length: z.number() })),
  /** The serial of our card as the other side has it; 0 until they have written. */
  knownSerial: z.number(),
  /** The highest stamp so far. */
  stamp: z.number(),
});
export type Notes = z.infer<typeof notes>;

export interface Thread {
  notes: Notes;
  entries: Entry[];
  byId: Map<string, Entry>;
  unread: Set<Entry>;
}

export class History {
  readonly #threads = new Map<string, Thread>();
  readonly #records: Records;

  constructor(stored: Stored, records: Records) {
    this.#records = records;
    for (const saved of readAll(stored, THREADS, notes)) this.thread(saved.id).notes = saved;
    for (const saved of readAll(stored, MESSAGES, entry).sort(readingOrder)) this.#insert(saved);
  }

  thread(id: string): Thread {
    const thread = this.#threads.get(id) ?? {
      notes: { id, retention: DEFAULT_RETENTION, received: [], knownSerial: 0, stamp: 0 },
      entries: [],
      byId: new Map(),
      unread: new Set(),
    };
    this.#threads.set(id, thread);
    return thread;
  }

  threads(): Thread[] {
    return [...this.#threads.values()];
  }

  note(id: string, changes: Partial<Notes>): void {
    this.#records.put(THREADS + id, Object.assign(this.thread(id).notes, changes));
  }

  setRetention(id: string, value: Retention): void {
    const moves = (value === 'never') !== (this.thread(id).notes.retention === 'never');
    this.note(id, { retention: value });
    if (moves) for (const kept of this.thread(id).entries) this.#save(kept);
  }

  add(added: Entry): void {
    this.#insert(added);
    this.#save(added);
  }

  update(changed: Entry, changes: Partial<Pick<Entry, 'state' | 'settledAt' | 'expiresAt'>>): void {
    Object.assign(changed, changes);
    const thread = this.thread(changed.conversation);
    if (changed.settledAt !== null) thread.unread.delete(changed);
    if (thread.byId.has(changed.id)) this.#save(changed);
  }

  /** Removes and returns the entries of one conversation that `doomed` picks. */
  remove(id: string, doomed: (candidate: Entry) => boolean): Entry[] {
    const thread = this.thread(id);
    const removed = thread.entries.filter(doomed);
    for (const gone of removed) {
      thread.byId.delete(gone.id);
      thread.unread.delete(gone);
      this.#records.delete(keyOf(gone));
    }
    if (removed.length > 0) thread.entries = thread.entries.filter((kept) => thread.byId.has(kept.id));
    return removed;
  }

  page(id: string, limit: number, before?: string): Entry[] {
    const { entries, byId } = this.thread(id);
    const anchor = before === undefined ? undefined : byId.get(before);
    // An anchor that has disappeared has taken everything older with it.
    const end = before === undefined ? entries.length : anchor ? entries.lastIndexOf(anchor) : 0;
    return entries.slice(Math.max(end - limit, 0), end);
  }

  #insert(added: Entry): void {
    const thread = this.thread(added.conversation);
    thread.entries.splice(
      thread.entries.findLastIndex((other) => readingOrder(other, added) < 0) + 1,
      0,
      added,
    );
    thread.byId.set(added.id, added);
    if (added.state === 'received' && added.settledAt === null) thread.unread.add(added);
  }

  #save(saved: Entry): void {
    if (this.thread(saved.conversation).notes.retention === 'never') this.#records.delete(keyOf(saved));
    else this.#records.put(keyOf(saved), saved);
  }
}

/** Whether a message's time is up. One that is unread, or still in the outbox, waits. */
export function hasDisappeared({ settledAt }: Entry, kept: Retention, now: number): boolean {
  if (settledAt === null || kept === 'keep') return false;
  return now >= settledAt + 1000 * (kept === 'never' ? DEFAULT_RETENTION : kept);
}

export function asMessage({ settledAt: _settled, expiresAt: _expires, ...shown }: Entry): Message {
  return shown;
}

function readingOrder(a: Entry, b: Entry): number {
  return a.order - b.order || (a.id < b.id ? -1 : 1);
}

function keyOf({ conversation, id }: Entry): string {
  return `${MESSAGES}${conversation}/${id}`;
}
