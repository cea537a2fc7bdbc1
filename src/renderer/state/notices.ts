/** Troubles that belong to no form. Each stays until it is dismissed. */
import { on } from '../node/client.ts';
import { inUsersWords } from '../node/refusal.ts';
import { createStore } from './store.ts';

const MAX_NOTICES = 3;

export const notices = createStore<readonly string[]>([]);

export function notify(text: string): void {
  notices.update((shown) => (shown.includes(text) ? shown : [...shown, text].slice(-MAX_NOTICES)));
}

export function dismiss(text: string): void {
  notices.update((shown) => shown.filter((other) => other !== text));
}

on('warning', ({ code, text }) => notify(inUsersWords(code, text)));
