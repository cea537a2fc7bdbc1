import { useCallback, useEffect, useRef, useState } from 'react';
import { call, connection, on } from '../node/client.ts';
import { notify } from '../state/notices.ts';
import { useStore } from '../state/store.ts';
import { PAGE_SIZE, type Thread, UNLOADED, withChange, without, withPage } from './thread.ts';

/** The messages of one conversation, kept current. They leave the window's state when it is closed. */
export function useThread(conversation: string): Thread & { loadOlder(): Promise<void> } {
  const [thread, setThread] = useState(UNLOADED);
  const connected = useStore(connection) === 'connected';
  const loadingOlder = useRef(false);

  const loadPage = useCallback(
    async (before?: string): Promise<void> => {
      const result = await call('messages', { conversation, before, limit: PAGE_SIZE });
      if (result.ok) setThread((loaded) => withPage(loaded, result.value));
      else notify(result.error);
    },
    [conversation],
  );

  useEffect(() => {
    if (!connected) return;
    setThread(UNLOADED);
    void loadPage();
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
  }, [conversation, connected, loadPage]);

  async function loadOlder(): Promise<void> {
    if (!connected || thread.older !== 'more' || loadingOlder.current) return;
    loadingOlder.current = true;
    await loadPage(thread.messages[0]?.id);
    loadingOlder.current = false;
  }

  return { ...thread, loadOlder };
}
