/** The loaded part of a conversation: its newest messages, with no gap among them. */
import type { Message } from '../../core/api/chat.ts';

export const PAGE_SIZE = 50;

export interface Thread {
  /** Oldest first. */
  messages: readonly Message[];
  older: 'unknown' | 'more' | 'none';
}

export const UNLOADED: Thread = { messages: [], older: 'unknown' };

function readingOrder(a: Message, b: Message): number {
  return a.order - b.order || Number(a.id > b.id) - Number(a.id < b.id);
}

/** Where both have a message, `newer` has its current state. */
function merge(older: readonly Message[], newer: readonly Message[]): Message[] {
  const byId = new Map([...older, ...newer].map((message) => [message.id, message]));
  return [...byId.values()].sort(readingOrder);
}

export function withPage(thread: Thread, page: readonly Message[]): Thread {
  const messages = merge(page, thread.messages);
  if (page.length < PAGE_SIZE) return { messages, older: 'none' };
  // Events that came before the first page may concern messages far above it.
  return { messages: messages.slice(messages.findIndex(({ id }) => id === page[0]?.id)), older: 'more' };
}

export function withChange(thread: Thread, message: Message): Thread {
  const [first] = thread.messages;
  const aboveLoaded = thread.older === 'more' && first && readingOrder(message, first) < 0;
  return aboveLoaded ? thread : { ...thread, messages: merge(thread.messages, [message]) };
}

export function without(thread: Thread, ids: readonly string[]): Thread {
  const removed = new Set(ids);
  return { ...thread, messages: thread.messages.filter(({ id }) => !removed.has(id)) };
}
