import { useEffect } from 'react';
import type { Conversation } from '../../core/api/chat.ts';
import { call } from '../node/client.ts';

/** Messages count as read once they are in view in a window that has the user's attention. */
export function useMarkRead(conversation: Conversation, inView: boolean): void {
  useEffect(() => {
    if (conversation.unread === 0 || !inView) return;
    function markRead(): void {
      void call('markRead', { conversation: conversation.id });
    }
    if (document.hasFocus()) markRead();
    addEventListener('focus', markRead);
    return () => removeEventListener('focus', markRead);
  }, [conversation, inView]);
}
