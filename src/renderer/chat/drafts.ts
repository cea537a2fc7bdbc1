/** Unsent messages. The node keeps their text in the vault; the browser's own storage is not encrypted. */

import i18next from 'i18next';
import type { Message } from '../../core/api/chat.ts';
import { MAX_TEXT_BYTES } from '../../core/limits.ts';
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
  anonymous: boolean;
  quote: Quoted | null;
  /** Why this text was not sent. */
  error: string | null;
}

const BLANK: Draft = { text: '', anonymous: false, quote: null, error: null };

/** By conversation, for those that have been edited in this window. */
const drafts = createPrivateStore<ReadonlyMap<string, Draft>>(new Map());

function draftFor(to: string): Draft {
  const { draft = '', draftAnonymous = false } = conversations.get()?.get(to) ?? {};
  return drafts.get().get(to) ?? { ...BLANK, text: draft, anonymous: draftAnonymous };
}

export function useDraft(to: string): Draft {
  useStore(drafts);
  return draftFor(to);
}

/**
 * The node hears of every keystroke, because a lock can come from the tray, a timer or the lid, and waits for
 * no window. A draft that it cannot take is still here, so a refusal is not worth interrupting the writer for.
 */
export function editDraft(to: string, change: Partial<Draft>): void {
  const draft = { ...draftFor(to), error: null, ...change };
  drafts.update((all) => new Map(all).set(to, draft));
  if (change.text === undefined && change.anonymous === undefined) return;
  const { text, anonymous } = draft;
  // Only typing may wait for the disk: after a crash, an anonymous draft must not come back under a name.
  void call('setDraft', { conversation: to, text, anonymous, defer: change.anonymous === undefined });
}

export function replyTo({ conversation, id, from, text }: Message): void {
  editDraft(conversation, { quote: { id, from, text: excerpt(text) } });
}

export async function sendDraft(to: string): Promise<void> {
  const { text, anonymous, quote } = draftFor(to);
  if (text.trim() === '') return;
  if (byteLength(text) > MAX_TEXT_BYTES) {
    editDraft(to, { error: i18next.t('chat:composer.tooLong', { limit: MAX_TEXT_BYTES }) });
    return;
  }
  const sending = call('send', { to, text, anonymous, quote: quote?.id, untilConfirmed: true });
  // Emptied before the node answers, so that the next message can be typed at once; but after it is asked,
  // so that a lock which refuses the message leaves the draft.
  editDraft(to, { text: '', quote: null });
  soughtMessage.set(null);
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
