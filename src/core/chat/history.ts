/** The messages of every conversation, in reading order, until they disappear. */
import { z } from 'zod';
import { DEFAULT_RETENTION, invitationNote, message, type Retention, retention } from '../api/chat.ts';
import { LONGEST_STAY_MS } from '../clock/epoch.ts';
import { MAX_STAMP } from '../formats/body.ts';
import { idRanges, MESSAGE_ID_BYTES, type MessageId } from '../formats/message-id.ts';
import { RESEND_LETTER_MS } from '../limits.ts';
import { type Records, readAll, type Stored } from './records.ts';

const MESSAGES = 'message/';
const THREADS = 'thread/';
/** Holds the ids received from contacts since deleted, until those contacts can no longer be resending them. */
export const DELETED = 'deleted';

const record = message.extend({
  quote: z.string().nullable(),
  invitation: invitationNote.nullable(),
  untilConfirmed: z.boolean().default(false),
  /** When the user read it, or we were done sending it. `Entry` calls this `retentionStartsAt`. */
  settledAt: z.number().nullable(),
  /** The mesh time at which relays let go of our message. */
  expiresAt: z.number().nullable(),
  /** When we give up resending it. */
  resendUntil: z.number().nullable().default(null),
  /** Set while it is partway through a round of fragments. */
  nextFragment: z.object({ series: z.string(), index: z.number() }).nullable().default(null),
  /** When the clock was found to be far behind `settledAt`. */
  setBackAt: z.number().nullable().default(null),
  /** It came under the screen lock, or to a group not yet joined, and its `message` event is still to come. */
  unannounced: z.boolean().default(false),
  /** Of an open invitation: the name of its key. */
  keyName: z.string().nullable().optional(),
});
const entry = record.transform(({ settledAt, ...rest }) => ({ ...rest, retentionStartsAt: settledAt }));
export type Entry = z.infer<typeof entry>;

const JUST_ADDED = {
  retentionStartsAt: null,
  expiresAt: null,
  resendUntil: null,
  nextFragment: null,
  setBackAt: null,
  unannounced: false,
  keyName: null,
};

const threadState = z.object({
  id: z.string(),
  retention,
  /** The ids received. They outlive their messages, so that a replayed or resent one never shows twice. */
  received: idRanges,
  /** The ids that came while they were blocked. These never show, and are never acknowledged. */
  ignored: idRanges.default([]),
  receiptOwed: z.boolean().default(false),
  muted: z.boolean().default(false),
  /** The serial of our card as the other side has it; 0 until they have written. */
  knownSerial: z.number(),
  /** The highest stamp so far. */
  stamp: z.number(),
  draft: z.string(),
  /** A draft that came back without this would go out under its author's name. */
  draftAnonymous: z.boolean().default(false),
});
export type ThreadState = z.infer<typeof threadState>;

const NO_DRAFT = { draft: '', draftAnonymous: false };

export interface Thread {
  state: ThreadState;
  entries: Entry[];
  byId: Map<string, Entry>;
  unread: Set<Entry>;
  /** Ours, and not known to be delivered. */
  unconfirmed: Set<Entry>;
}

export interface Page {
  limit: number;
  before?: string | undefined;
  since?: string | undefined;
}

export class MessageHistory {
  readonly #threads = new Map<string, Thread>();
  /** By group. */
  readonly #invitations = new Map<string, Set<Entry>>();
  readonly #records: Records;

  constructor(stored: Stored, records: Records) {
    this.#records = records;
    for (const saved of readAll(stored, THREADS, threadState)) this.thread(saved.id).state = saved;
    for (const saved of readAll(stored, MESSAGES, entry).sort(readingOrder)) this.#insert(saved);
  }

  thread(id: string): Thread {
    const known = this.#threads.get(id);
    if (known) return known;
    const thread: Thread = {
      state: {
        id,
        retention: DEFAULT_RETENTION,
        received: [],
        ignored: [],
        receiptOwed: false,
        muted: false,
        knownSerial: 0,
        stamp: 0,
        ...NO_DRAFT,
      },
      entries: [],
      byId: new Map(),
      unread: new Set(),
      unconfirmed: new Set(),
    };
    this.#threads.set(id, thread);
    return thread;
  }

  threads(): Thread[] {
    return [...this.#threads.values()];
  }

  /** Ours and other people's, to one group or to any. */
  invitations(group?: string): Entry[] {
    if (group !== undefined) return [...(this.#invitations.get(group) ?? [])];
    return [...this.#invitations.values()].flatMap((entries) => [...entries]);
  }

  has(candidate: Entry): boolean {
    return this.#threads.get(candidate.conversation)?.byId.get(candidate.id) === candidate;
  }

  /** A hybrid logical clock: a reply sorts after its question, however wrong either clock is. */
  stampAfterAll(id: string, meshTime: number): number {
    return Math.min(Math.max(Math.round(meshTime), this.thread(id).state.stamp + 1), MAX_STAMP);
  }

  updateThread(id: string, changes: Partial<ThreadState>): void {
    const changed = Object.assign(this.thread(id).state, changes);
    this.#records.put(THREADS + id, changed.retention === 'never' ? { ...changed, ...NO_DRAFT } : changed);
  }

  setRetention(id: string, value: Retention): void {
    const moves = (value === 'never') !== (this.thread(id).state.retention === 'never');
    this.updateThread(id, { retention: value });
    if (moves) for (const kept of this.thread(id).entries) this.#save(kept);
  }

  add(fields: Omit<Entry, keyof typeof JUST_ADDED>): Entry {
    const added = { ...fields, ...JUST_ADDED };
    this.#insert(added);
    this.#save(added);
    if (added.order > this.thread(added.conversation).state.stamp)
      this.updateThread(added.conversation, { stamp: added.order });
    return added;
  }

  update(changed: Entry, changes: Partial<Entry>): void {
    this.#index(Object.assign(changed, changes));
    this.#save(changed);
  }

  /** Removes and returns the entries of one conversation that `doomed` picks. */
  remove(id: string, doomed: (candidate: Entry) => boolean): Entry[] {
    const thread = this.thread(id);
    const [removed, kept]: [Entry[], Entry[]] = [[], []];
    for (const candidate of thread.entries) (doomed(candidate) ? removed : kept).push(candidate);
    for (const gone of removed) {
      thread.byId.delete(gone.id);
      thread.unread.delete(gone);
      thread.unconfirmed.delete(gone);
      this.#records.delete(keyOf(gone));
      const alike = gone.invitation && this.#invitations.get(gone.invitation.group);
      if (gone.invitation && alike?.delete(gone) && alike.size === 0)
        this.#invitations.delete(gone.invitation.group);
    }
    if (removed.length > 0) thread.entries = kept;
    return removed;
  }

  /** Deletes an emptied thread. Given the time, its ids are kept for a while, with nothing to say whose. */
  deleteThread(id: string, now?: number): void {
    const { state } = this.thread(id);
    const received = [...state.received, ...state.ignored];
    if (now !== undefined && received.length > 0) {
      this.updateThread(DELETED, {
        received: [...received, ...this.thread(DELETED).state.received],
        stamp: now,
      });
    }
    this.#threads.delete(id);
    this.#records.delete(THREADS + id);
  }

  forgetDeleted({ system, believed }: { system: number; believed: number }): void {
    const { received, stamp } = this.thread(DELETED).state;
    if (received.length === 0) return;
    if (stamp > system) this.updateThread(DELETED, { stamp: system });
    else if (believed > stamp + RESEND_LETTER_MS + LONGEST_STAY_MS) this.deleteThread(DELETED);
  }

  page(id: string, { limit, before, since }: Page): Entry[] {
    const { entries } = this.thread(id);
    const indexOf = (wanted: string): number => entries.findLastIndex((each) => each.id === wanted);
    // An anchor that has disappeared has taken everything older with it.
    const end = before === undefined ? entries.length : Math.max(indexOf(before), 0);
    const reach = since === undefined ? -1 : indexOf(since);
    return entries.slice(Math.max(reach < 0 ? end - limit : Math.min(reach, end - limit), 0), end);
  }

  #insert(added: Entry): void {
    const { entries, byId } = this.thread(added.conversation);
    entries.splice(entries.findLastIndex((other) => readingOrder(other, added) < 0) + 1, 0, added);
    byId.set(added.id, added);
    const group = added.invitation?.group;
    if (group) this.#invitations.set(group, (this.#invitations.get(group) ?? new Set<Entry>()).add(added));
    this.#index(added);
  }

  #index(indexed: Entry): void {
    const { unread, unconfirmed } = this.thread(indexed.conversation);
    const theirs = indexed.state === 'received';
    const set = theirs ? unread : unconfirmed;
    if (theirs ? indexed.retentionStartsAt === null : indexed.state !== 'delivered') set.add(indexed);
    else set.delete(indexed);
  }

  #save(saved: Entry): void {
    const { retentionStartsAt: settledAt, ...rest } = saved;
    if (this.thread(saved.conversation).state.retention === 'never') this.#records.delete(keyOf(saved));
    else this.#records.put(keyOf(saved), { ...rest, settledAt });
  }
}

/** Each author picks their own ids, so an entry's id names both. */
export function entryId(id: MessageId, from: string | null): string {
  return id + (from ?? '');
}

export function messageIdOf({ id }: Entry): MessageId {
  return id.slice(0, 2 * MESSAGE_ID_BYTES);
}

function readingOrder(a: Entry, b: Entry): number {
  return a.order - b.order || (a.id < b.id ? -1 : 1);
}

function keyOf({ conversation, id }: Entry): string {
  return `${MESSAGES}${conversation}/${id}`;
}
