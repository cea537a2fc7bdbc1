/** When a message disappears: its time is up, or strangers have filled the room that they are given. */
import { DEFAULT_RETENTION } from '../api/chat.ts';
import type { Entry, MessageHistory, Thread } from './history.ts';
import type { ChatViews } from './views.ts';

/** What strangers may leave unread, and apart from that, groups: at most 50 MiB of text each. */
const MAX_UNREAD = 5_000;
/** A window that is left open reads whatever comes, so what strangers may leave read is bounded too. */
const MAX_FROM_STRANGERS = 10_000;

/**
 * The messages of a thread whose time is up. One that is unread, or is still being sent, waits.
 * `believed` is the system time as far as the keys have followed it.
 */
export function overdue(
  history: MessageHistory,
  { entries, state }: Thread,
  { system, believed }: { system: number; believed: number },
): Entry[] {
  if (state.retention === 'keep') return [];
  const span = 1000 * (state.retention === 'never' ? DEFAULT_RETENTION : state.retention);
  return entries.filter((entry) => {
    const { retentionStartsAt: start, setBackAt } = entry;
    if (start === null) return false;
    if (start <= system) return believed >= start + span;
    // The clock has been set back, and either date may be the wrong one. So the time counts from now, but
    // the first date is kept: a clock that was wrong for a minute must not cost a week's history.
    if (setBackAt === null && start - system <= span) history.update(entry, { retentionStartsAt: system });
    else if (setBackAt === null || setBackAt > system) history.update(entry, { setBackAt: system });
    else return believed >= setBackAt + span;
    return false;
  });
}

/** The message that has to go, if any, now that one has come to `conversation`. The loudest loses its oldest. */
export function crowdedOut(
  { contacts, groups, history }: ChatViews,
  conversation: string,
): Entry | undefined {
  if (contacts.isAccepted(conversation)) return undefined;
  const isGroup = (id: string): boolean => groups.get(id) !== undefined;
  const rivals = history
    .threads()
    .filter(({ state: { id } }) => !contacts.isAccepted(id) && isGroup(id) === isGroup(conversation));
  const unread = loudest(rivals, MAX_UNREAD, (thread) => thread.unread.size)?.unread;
  if (unread) {
    // Anyone with the invitation can post, so in a group a contact's post goes last.
    for (const entry of unread) if (!contacts.isAccepted(entry.from ?? '')) return entry;
    return unread.values().next().value;
  }
  if (isGroup(conversation)) return undefined;
  const all = loudest(rivals, MAX_FROM_STRANGERS, (thread) => thread.entries.length)?.entries;
  return all?.find(({ state }) => state === 'received');
}

function loudest(threads: Thread[], limit: number, count: (thread: Thread) => number): Thread | undefined {
  if (threads.reduce((sum, thread) => sum + count(thread), 0) <= limit) return undefined;
  return threads.reduce((a, b) => (count(a) >= count(b) ? a : b));
}
