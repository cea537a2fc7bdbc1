/** Troubles that belong to no form. */
import { on } from '../node/client.ts';
import { inUsersWords } from '../node/refusal.ts';
import { createStore } from './store.ts';

const MAX_NOTICES = 3;
/** Each of these warnings has a banner of its own, which offers the remedy and goes when the trouble does. */
const HAVE_BANNERS = ['keysAhead', 'cardSuperseded'];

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
  if (!HAVE_BANNERS.includes(code)) notify(inUsersWords(code, text), 'warning');
});
