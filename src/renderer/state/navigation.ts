import type { ScreenId } from '../app/screens.ts';
import { selectedConversation } from './conversations.ts';
import { createStore } from './store.ts';

/** Null until the user goes somewhere. It is kept out of the address, and so out of a browser's history. */
export const chosenScreen = createStore<ScreenId | null>(null);

export function goTo(screen: ScreenId): void {
  chosenScreen.set(screen);
}

export function openConversation(id: string): void {
  selectedConversation.set(id);
  goTo('chat');
}
