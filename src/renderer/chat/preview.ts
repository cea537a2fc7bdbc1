import i18next from 'i18next';
import type { Message } from '../../core/api/chat.ts';

/** More than fits on a line, and spares a screen reader the rest of a long message. */
const PREVIEW_LENGTH = 100;
const LEAD_IN = 12;

/** The start of a text, or the part where `word` is. */
export function excerpt(text: string, word = ''): string {
  const found = text.toLowerCase().indexOf(word.toLowerCase());
  const start = found > 2 * LEAD_IN ? found - LEAD_IN : 0;
  // A cut can fall between the halves of an emoji.
  const part = text.slice(start, start + PREVIEW_LENGTH).replace(/\p{Cs}/gu, '');
  return start > 0 ? `…${part}` : part;
}

export function previewOf({ text, invitation }: Pick<Message, 'text' | 'invitation'>): string {
  return invitation ? i18next.t('groups:invitation.title') : excerpt(text);
}
