/** The loaded part of a conversation: its newest messages, with no gap among them. */
import type { Message } from '../../core/api/chat.ts';

export const PAGE_SIZE = 50;

type Place = Pick<Message, 'order' | 'id'>;

export interface Thread {
  /** Oldest first. */
  messages: readonly Message[];
  older: 'unknown' | 'more' | 'none';
  /** After a jump far back, the last message that is drawn: thousands at once would freeze the window. */
  drawnUntil: Place | null;
}

export const UNLOADED: Thread = { messages: [], older: 'unknown', drawnUntil: null };

function readingOrder(a: Place, b: Place): number {
  return a.order - b.order || Number(a.id > b.id) - Number(a.id < b.id);
}

/** Where both have a message, `newer` has its current state. */
function merge(older: readonly Message[], newer: readonly Message[]): Message[] {
  const byId = new Map([...older, ...newer].map((message) => [message.id, message]));
  return [...byId.values()].sort(readingOrder);
}

export function withPage(thread: Thread, page: readonly Message[]): Thread {
  const messages = merge(page, thread.messages);
  if (page.length < PAGE_SIZE) return { ...thread, messages, older: 'none' };
  // Events that came before the first page may concern messages far above it.
  return {
    ...thread,
    messages: messages.slice(messages.findIndex(({ id }) => id === page[0]?.id)),
    older: 'more',
  };
}

export function withChange(thread: Thread, message: Message): Thread {
  const [first] = thread.messages;
  const aboveLoaded = thread.older === 'more' && first && readingOrder(message, first) < 0;
  return aboveLoaded ? thread : { ...thread, messages: merge(thread.messages, [message]) };
}

/** Draws up to a page beyond the given message. */
export function drawnPast(thread: Thread, id: string | undefined): Thread {
  const at = thread.messages.findIndex((message) => message.id === id);
  const last = at < 0 ? undefined : thread.messages[at + PAGE_SIZE];
  return { ...thread, drawnUntil: last ? { order: last.order, id: last.id } : null };
}

export function drawn({ messages, drawnUntil }: Thread): readonly Message[] {
  return drawnUntil ? messages.filter((message) => readingOrder(message, drawnUntil) <= 0) : messages;
}

/** What has disappeared must not live on in the replies that quote it. */
export function without(thread: Thread, ids: readonly string[]): Thread {
  const removed = new Set(ids);
  const unquoted = (message: Message): Message =>
    message.quote && removed.has(message.quote.id)
      ? { ...message, quote: { ...message.quote, from: null, text: null } }
      : message;
  return { ...thread, messages: thread.messages.filter(({ id }) => !removed.has(id)).map(unquoted) };
}
