import type { Conversation } from '../../core/api/chat.ts';
import { call, on } from '../node/client.ts';
import { notify } from './notices.ts';
import { createPrivateStore, isProfileOpen, profile } from './profile.ts';

/** By id; null until the node has listed them. */
export const conversations = createPrivateStore<ReadonlyMap<string, Conversation> | null>(null);

export const selectedConversation = createPrivateStore<string | null>(null);

/** For those just made or joined, which have no message to be sorted by: the time that stands in for one. */
export const startedAt = createPrivateStore<ReadonlyMap<string, number>>(new Map());

export function activeAt({ id, last }: Conversation): number {
  return Math.max(last?.time ?? 0, startedAt.get().get(id) ?? 0);
}

// The profile is fetched anew on every reconnection, so this covers those as well as unlocking.
profile.subscribe(async () => {
  if (!isProfileOpen()) return;
  const result = await call('conversations', {});
  if (result.ok) conversations.set(new Map(result.value.map((each) => [each.id, each])));
  else notify(result.error);
});

on('conversationChanged', ({ conversation }) => {
  conversations.update((known) => known && new Map(known).set(conversation.id, conversation));
});

on('conversationRemoved', ({ conversation }) => {
  conversations.update((known) => known && new Map([...known].filter(([id]) => id !== conversation)));
  selectedConversation.update((id) => (id === conversation ? null : id));
});

export function isGroup({ kind }: Conversation): boolean {
  return kind === 'group' || kind === 'announcements';
}

export function isFromStranger({ kind }: Conversation): boolean {
  return kind === 'request' || kind === 'anonymous';
}
