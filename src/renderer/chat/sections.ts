/** The order of the list of conversations. */
import type { Conversation } from '../../core/api/chat.ts';
import { activeAt, isFromStranger } from '../state/conversations.ts';

type All = ReadonlyMap<string, Conversation> | null;

const collator = new Intl.Collator();

function listOrder(a: Conversation, b: Conversation): number {
  const newer = activeAt(b) - activeAt(a);
  return Number(a.blocked) - Number(b.blocked) || newer || collator.compare(a.name, b.name);
}

export function sectionsOf(all: All): Record<'requests' | 'chats', Conversation[]> {
  const sorted = [...(all?.values() ?? [])].sort(listOrder);
  const waits = (conversation: Conversation): boolean =>
    isFromStranger(conversation) && !conversation.blocked;
  return { requests: sorted.filter(waits), chats: sorted.filter((each) => !waits(each)) };
}

export function inListOrder(all: All): Conversation[] {
  const { requests, chats } = sectionsOf(all);
  return [...requests, ...chats];
}

function plain(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}

export function nameMatches(name: string, query: string): boolean {
  return plain(name).includes(plain(query.trim()));
}
