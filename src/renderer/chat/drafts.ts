/** Unsent messages. The node keeps their text in the vault; the browser's own storage is not encrypted. */

import i18next from 'i18next';
import type { Message } from '../../core/api/chat.ts';
import { type Lifetime, MAX_TEXT_BYTES } from '../../core/limits.ts';
import { call, on } from '../node/client.ts';
import { conversations } from '../state/conversations.ts';
import { soughtMessage } from '../state/navigation.ts';
import { createPrivateStore } from '../state/profile.ts';
import { useStore } from '../state/store.ts';
import { byteLength } from '../ui/bytes.ts';
import { excerpt } from './preview.ts';
import type { Quoted } from './Quote.tsx';

export interface Draft {
  text: string;
  lifetime: Lifetime;
  anonymous: boolean;
  quote: Quoted | null;
  /** Why this text was not sent. */
  error: string | null;
}

const BLANK: Draft = { text: '', lifetime: 60, anonymous: false, quote: null, error: null };
const SAVE_AFTER_MS = 600;

/** By conversation, for those that have been edited in this window. */
const drafts = createPrivateStore<ReadonlyMap<string, Draft>>(new Map());
const unsaved = new Set<string>();
let saveTimer: ReturnType<typeof setTimeout> | undefined;

function draftFor(to: string): Draft {
  const { draft = '', draftAnonymous = false } = conversations.get()?.get(to) ?? {};
  return drafts.get().get(to) ?? { ...BLANK, text: draft, anonymous: draftAnonymous };
}

export function useDraft(to: string): Draft {
  useStore(drafts);
  return draftFor(to);
}

export function editDraft(to: string, change: Partial<Draft>): void {
  drafts.update((all) => new Map(all).set(to, { ...draftFor(to), error: null, ...change }));
  if (change.text === undefined && change.anonymous === undefined) return;
  unsaved.add(to);
  clearTimeout(saveTimer);
  // A lock that fell before the timer would bring an anonymous draft back under its author's name.
  if (change.anonymous === undefined) saveTimer = setTimeout(saveDrafts, SAVE_AFTER_MS);
  else saveDrafts();
}

/** A draft that cannot be stored is still here, so a refusal is not worth interrupting the writer for. */
export function saveDrafts(): void {
  for (const [conversation, { text, anonymous }] of drafts.get()) {
    if (unsaved.has(conversation)) void call('setDraft', { conversation, text, anonymous });
  }
  unsaved.clear();
}

export function replyTo({ conversation, id, from, text }: Message): void {
  editDraft(conversation, { quote: { id, from, text: excerpt(text) } });
}

export async function sendDraft(to: string): Promise<void> {
  const { text, lifetime, anonymous, quote } = draftFor(to);
  if (text.trim() === '') return;
  if (byteLength(text) > MAX_TEXT_BYTES) {
    editDraft(to, { error: i18next.t('chat:composer.tooLong', { limit: MAX_TEXT_BYTES }) });
    return;
  }
  // Emptied before the node answers, so that the next message can be typed at once.
  editDraft(to, { text: '', quote: null });
  soughtMessage.set(null);
  const sending = call('send', { to, text, lifetime, anonymous, quote: quote?.id });
  saveDrafts();
  const result = await sending;
  if (result.ok) return;
  const since = draftFor(to);
  editDraft(to, {
    text: since.text ? `${text}\n${since.text}` : text,
    quote: since.quote ?? quote,
    error: result.error,
  });
}

on('messagesRemoved', ({ conversation, ids }) => {
  const { quote } = draftFor(conversation);
  if (quote && ids.includes(quote.id)) editDraft(conversation, { quote: null });
});

on('conversationRemoved', ({ conversation }) => {
  drafts.update((all) => new Map([...all].filter(([id]) => id !== conversation)));
});
