/** Troubles that belong to no form. */
import { on } from '../node/client.ts';
import { inUsersWords } from '../node/refusal.ts';
import { createStore } from './store.ts';

const MAX_NOTICES = 3;

interface Notice {
  text: string;
  /** A warning stays until it is dismissed. A refusal answered something that the user tried, and may go stale. */
  kind: 'warning' | 'refusal';
}

export const notices = createStore<readonly Notice[]>([]);

export function notify(text: string, kind: Notice['kind'] = 'refusal'): void {
  notices.update((shown) =>
    shown.some((other) => other.text === text) ? shown : [...shown, { text, kind }].slice(-MAX_NOTICES),
  );
}

export function dismiss(text: string): void {
  notices.update((shown) => shown.filter((other) => other.text !== text));
}

export function dismissRefusals(): void {
  notices.update((shown) => shown.filter(({ kind }) => kind !== 'refusal'));
}

on('warning', ({ code, text }) => {
  // That one has a banner of its own, which counts down and then goes.
  if (code !== 'keysAhead') notify(inUsersWords(code, text), 'warning');
});
