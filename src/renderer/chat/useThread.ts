import { useCallback, useEffect, useMemo, useRef, useState } from 'react';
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

/** The messages of one conversation, kept current. They leave the window's state when it is closed. */
export function useThread(conversation: string, sought: string | undefined): ThreadView {
  const [thread, setThread] = useState(UNLOADED);
  const connected = useStore(connection) === 'connected';
  const loadingOlder = useRef(false);

  const loadPage = useCallback(
    async ({ before, since }: { before?: string; since?: string }): Promise<void> => {
      const result = await call('messages', { conversation, before, since, limit: PAGE_SIZE });
      if (!result.ok) return notify(result.error);
      setThread((loaded) =>
        since ? drawnPast(withPage(loaded, result.value), since) : withPage(loaded, result.value),
      );
    },
    [conversation],
  );

  useEffect(() => {
    if (!connected) return;
    setThread(UNLOADED);
    void loadPage({ since: sought });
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
  }, [conversation, sought, connected, loadPage]);

  async function loadOlder(): Promise<void> {
    if (!connected || thread.older !== 'more' || loadingOlder.current) return;
    loadingOlder.current = true;
    await loadPage({ before: thread.messages[0]?.id });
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
