/** Unsent messages, in memory only: the browser's storage is not encrypted and is hard to erase. */

import i18next from 'i18next';
import { type Lifetime, MAX_TEXT_BYTES } from '../../core/limits.ts';
import { call } from '../node/client.ts';
import { createPrivateStore } from '../state/profile.ts';
import { useStore } from '../state/store.ts';
import { byteLength } from '../ui/bytes.ts';

export interface Draft {
  text: string;
  lifetime: Lifetime;
  anonymous: boolean;
  /** Why this text was not sent. */
  error: string | null;
}

const BLANK: Draft = { text: '', lifetime: 60, anonymous: false, error: null };

/** By conversation. */
export const drafts = createPrivateStore<ReadonlyMap<string, Draft>>(new Map());

function draftFor(to: string): Draft {
  return drafts.get().get(to) ?? BLANK;
}

export function useDraft(to: string): Draft {
  return useStore(drafts).get(to) ?? BLANK;
}

export function editDraft(to: string, change: Partial<Draft>): void {
  drafts.update((all) => new Map(all).set(to, { ...draftFor(to), error: null, ...change }));
}

export async function sendDraft(to: string): Promise<void> {
  const { text, lifetime, anonymous } = draftFor(to);
  if (text.trim() === '') return;
  if (byteLength(text) > MAX_TEXT_BYTES) {
    editDraft(to, { error: i18next.t('chat:composer.tooLong', { limit: MAX_TEXT_BYTES }) });
    return;
  }
  // Emptied before the node answers, so that the next message can be typed at once.
  editDraft(to, { text: '' });
  const result = await call('send', { to, text, lifetime, anonymous });
  if (result.ok) return;
  const typedSince = draftFor(to).text;
  editDraft(to, { text: typedSince ? `${text}\n${typedSince}` : text, error: result.error });
}
