import { flushSync } from 'react-dom';
import { focusSearch } from '../chat/SearchField.tsx';
import { inListOrder } from '../chat/sections.ts';
import { conversations, selectedConversation } from '../state/conversations.ts';
import { goTo, openConversation, sharedDialog } from '../state/navigation.ts';
import { arrowStep } from '../ui/arrowKeys.ts';
import { isDialogOpen } from '../ui/attention.ts';
import { useWindowEvent } from '../ui/useWindowEvent.ts';
import { KEYS, useScreenShortcut } from './keys.ts';

function search(): void {
  flushSync(() => goTo('chat'));
  focusSearch();
}

function openUnread(): void {
  const next = inListOrder(conversations.get()).find(({ unread, muted }) => unread > 0 && !muted);
  if (next) openConversation(next.id);
}

function stepThroughChats(event: KeyboardEvent): void {
  const step = arrowStep(event);
  if (!event.altKey || step === 0 || isDialogOpen()) return;
  event.preventDefault();
  const all = inListOrder(conversations.get());
  const at = all.findIndex(({ id }) => id === selectedConversation.get());
  const next = all[at < 0 ? 0 : at + step];
  if (next) openConversation(next.id);
}

/** The shortcuts that work on every screen of an open profile. */
export function useShortcuts(): void {
  useScreenShortcut(KEYS.search, search);
  useScreenShortcut(KEYS.unread, openUnread);
  useScreenShortcut(KEYS.add, () => goTo('contacts'));
  useScreenShortcut(KEYS.card, () => goTo('card'));
  useScreenShortcut(KEYS.group, () => sharedDialog.set('newGroup'));
  useScreenShortcut(KEYS.list, () => sharedDialog.set('shortcuts'));
  useWindowEvent('keydown', stepThroughChats);
}
