import { useEffect } from 'react';
import type { Conversation } from '../../core/api/chat.ts';
import { call } from '../node/client.ts';
import { hasAttention } from '../ui/attention.ts';

/** Messages count as read once they are in view in a window that has the user's attention. */
export function useMarkRead(conversation: Conversation, inView: boolean): void {
  useEffect(() => {
    if (conversation.unread === 0 || !inView) return;
    function markRead(): void {
      if (hasAttention()) void call('markRead', { conversation: conversation.id });
    }
    markRead();
    const listening = new AbortController();
    addEventListener('focus', markRead, { signal: listening.signal });
    document.addEventListener('visibilitychange', markRead, { signal: listening.signal });
    return () => listening.abort();
  }, [conversation, inView]);
}
