import { useEffect, useMemo, useRef, useState } from 'react';
import type { Message } from '../../core/api/chat.ts';
import { call, connection, on } from '../node/client.ts';
import { notify } from '../state/notices.ts';
import { useStore } from '../state/store.ts';
import {
  drawn,
  drawnPast,
  PAGE_SIZE,
  type Thread,
  UNLOADED,
  withChange,
  without,
  withPage,
} from './thread.ts';

interface ThreadView extends Pick<Thread, 'messages' | 'older'> {
  hasNewer: boolean;
  loadOlder(): Promise<void>;
  showNewer(): void;
}

async function fetchPage(
  conversation: string,
  range: { before?: string; since?: string },
): Promise<Message[] | null> {
  const result = await call('messages', { conversation, ...range, limit: PAGE_SIZE });
  if (!result.ok) notify(result.error);
  return result.ok ? result.value : null;
}

/** The newest messages; or all from the sought one on, and a page of what led up to it. */
async function openingPage(conversation: string, sought: string | undefined): Promise<Message[] | null> {
  const [before, since] = await Promise.all([
    sought ? fetchPage(conversation, { before: sought }) : [],
    fetchPage(conversation, { since: sought }),
  ]);
  return before && since && [...before, ...since];
}

/** The messages of one conversation, kept current. They leave the window's state when it is closed. */
export function useThread(conversation: string, sought: string | undefined): ThreadView {
  const [thread, setThread] = useState(UNLOADED);
  const connected = useStore(connection) === 'connected';
  const loadingOlder = useRef(false);

  useEffect(() => {
    if (!connected) return;
    setThread(UNLOADED);
    void openingPage(conversation, sought).then(
      (page) => page && setThread((loaded) => drawnPast(withPage(loaded, page), sought)),
    );
    const stopChanges = on('messageChanged', ({ message }) => {
      if (message.conversation === conversation) setThread((loaded) => withChange(loaded, message));
    });
    const stopRemovals = on('messagesRemoved', (removal) => {
      if (removal.conversation === conversation) setThread((loaded) => without(loaded, removal.ids));
    });
    return () => {
      stopChanges();
      stopRemovals();
    };
  }, [conversation, sought, connected]);

  async function loadOlder(): Promise<void> {
    if (!connected || thread.older !== 'more' || loadingOlder.current) return;
    loadingOlder.current = true;
    const page = await fetchPage(conversation, { before: thread.messages[0]?.id });
    if (page) setThread((loaded) => withPage(loaded, page));
    loadingOlder.current = false;
  }

  const messages = useMemo(() => drawn(thread), [thread]);
  return {
    messages,
    older: thread.older,
    hasNewer: messages.length < thread.messages.length,
    loadOlder,
    showNewer: () => setThread((loaded) => drawnPast(loaded, messages.at(-1)?.id)),
  };
}
