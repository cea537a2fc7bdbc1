import type { Namespaces } from '../i18n.ts';
import { activeAt, conversations, selectedConversation, startedAt } from './conversations.ts';
import { dismissRefusals } from './notices.ts';
import { createPrivateStore } from './profile.ts';
import { createStore } from './store.ts';

/** A screen goes by the name of its folder and namespace, whose key `rail` is its label. */
export type ScreenId = {
  [Id in keyof Namespaces]: Namespaces[Id] extends { rail: string } ? Id : never;
}[keyof Namespaces];

/** Null until the user goes somewhere. It is kept out of the address, and so out of a browser's history. */
export const chosenScreen = createStore<ScreenId | null>(null);

export function goTo(screen: ScreenId): void {
  if (screen !== chosenScreen.get()) dismissRefusals();
  chosenScreen.set(screen);
}

/** The message that the open conversation should show, in place of its newest. Each jump has its own turn. */
export const soughtMessage = createPrivateStore<{ id: string; turn: number } | null>(null);

/** The dialogs that can be opened from more than one place. */
export const sharedDialog = createPrivateStore<'newGroup' | 'shortcuts' | null>(null);

export function openConversation(id: string, message?: string): void {
  soughtMessage.update((last) => (message ? { id: message, turn: (last?.turn ?? 0) + 1 } : null));
  selectedConversation.set(id);
  goTo('chat');
}

/** Opens one that has just been made or joined, and puts it first in the list. */
export function openNewConversation(id: string): void {
  const latest = Math.max(0, ...[...(conversations.get()?.values() ?? [])].map(activeAt));
  startedAt.update((known) => new Map(known).set(id, latest + 1));
  openConversation(id);
}
