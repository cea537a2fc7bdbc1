/**
 * The flood shuffles packets on purpose. This holds a message back until the one before it has been
 * announced, so that a program reading `message` events gets them as they were written.
 */
import type { Entry } from './history.ts';

/** Stop waiting for a missing message when its conversation has been quiet this long… */
const PATIENCE_MS = 5_000;
/** …or when this many are waiting behind it. */
const MAX_HELD = 1_024;

interface Line {
  /** By the id of the message that each waits for. */
  waiting: Map<string, Entry>;
  ids: Set<string>;
  movedAt: number;
}

export class ReorderBuffer {
  readonly #lines = new Map<string, Line>();

  /** Returns the messages that may now be announced. */
  push(entry: Entry, previous: { id: string; received: boolean } | undefined, now: number): Entry[] {
    const line = this.#lines.get(entry.conversation) ?? { waiting: new Map(), ids: new Set(), movedAt: now };
    this.#lines.set(entry.conversation, line);
    line.movedAt = now;
    if (!previous || (previous.received && !line.ids.has(previous.id))) return release(line, entry);
    line.waiting.set(previous.id, entry);
    line.ids.add(entry.id);
    return line.ids.size > MAX_HELD ? releaseAll(line) : [];
  }

  /** The messages that have waited long enough; with an infinite `now`, all of them. */
  overdue(now: number): Entry[] {
    return [...this.#lines].flatMap(([conversation, line]) => {
      if (now - line.movedAt < PATIENCE_MS) return [];
      this.#lines.delete(conversation);
      return releaseAll(line);
    });
  }
}

function release(line: Line, first: Entry): Entry[] {
  const released: Entry[] = [];
  for (let entry: Entry | undefined = first; entry; ) {
    released.push(entry);
    line.ids.delete(entry.id);
    const next = line.waiting.get(entry.id);
    line.waiting.delete(entry.id);
    entry = next;
  }
  return released;
}

function releaseAll(line: Line): Entry[] {
  const released = [...line.waiting.values()].sort((a, b) => a.order - b.order);
  line.waiting.clear();
  line.ids.clear();
  return released;
}
