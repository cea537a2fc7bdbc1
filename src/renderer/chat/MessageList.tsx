import { ArrowDown, LockKeyhole } from 'lucide-react';
import { type ReactNode, type UIEvent, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation, Message } from '../../core/api/chat.ts';
import { isGroup } from '../state/conversations.ts';
import { soughtMessage } from '../state/navigation.ts';
import { settings } from '../state/settings.ts';
import { useStore } from '../state/store.ts';
import { moveFocus } from '../ui/arrowKeys.ts';
import { Button } from '../ui/Button.tsx';
import { Count } from '../ui/Count.tsx';
import { Empty } from '../ui/Empty.tsx';
import { useFocusRefuge } from '../ui/useFocusRefuge.ts';
import { DeleteMessage } from './DeleteMessage.tsx';
import { deliveryOf } from './delivery.ts';
import { MessageBubble } from './MessageBubble.tsx';
import { useFollowing } from './useFollowing.ts';
import { useMarkRead } from './useMarkRead.ts';
import { useThread } from './useThread.ts';

const LOAD_WITHIN_PX = 200;

interface Props {
  conversation: Conversation;
  /** The message to open at, in place of the newest. */
  sought: string | undefined;
}

export function MessageList({ conversation, sought }: Props): ReactNode {
  const { t } = useTranslation(['chat', 'groups']);
  const { messages, older, hasNewer, loadOlder, showNewer } = useThread(conversation.id, sought);
  const { scroller, following, follow, onScroll } = useFollowing(messages, hasNewer);
  const onFocus = useFocusRefuge(scroller);
  const [doomed, setDoomed] = useState<Message | null>(null);
  const { unread, canWrite } = conversation;
  const isPost = isGroup(conversation);
  const { slots = true, coverMode = false } = useStore(settings) ?? {};
  const hasSlots = slots || coverMode;
  const last = messages.at(-1);
  const delivery = last && !hasNewer && deliveryOf(last, isPost, hasSlots);
  useMarkRead(conversation, following && older !== 'unknown');

  function scrolled({ currentTarget: { scrollTop, scrollHeight, clientHeight } }: UIEvent): void {
    onScroll();
    if (scrollTop < LOAD_WITHIN_PX) void loadOlder();
    if (hasNewer && scrollHeight - scrollTop - clientHeight < LOAD_WITHIN_PX) showNewer();
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only watches the focus of what it holds
    <div className="thread" onFocus={onFocus}>
      <div
        ref={scroller}
        className="thread-scroller"
        role="log"
        aria-label={t('thread.label')}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        tabIndex={0}
        onScroll={scrolled}
        onKeyDown={(event) => moveFocus(event, '.message', 'last')}
      >
        {older === 'none' && (
          <p className="hint retention-note">{t(`retention.${conversation.retention}`)}</p>
        )}
        {older === 'more' && <Button onClick={loadOlder}>{t('thread.older')}</Button>}
        {older === 'none' && messages.length === 0 ? (
          <Empty icon={LockKeyhole} title={t('noMessages')}>
            {t(isPost ? 'groups:empty' : 'thread.empty')}
          </Empty>
        ) : (
          <ol>
            {messages.map((message) => (
              <MessageBubble
                key={message.id}
                message={message}
                isPost={isPost}
                canWrite={canWrite}
                hasSlots={hasSlots}
                sought={message.id === sought}
                onDelete={setDoomed}
              />
            ))}
          </ol>
        )}
        {delivery === 'givenUp' && <p className="hint state-note">{t('stateMeaning.givenUp')}</p>}
      </div>
      {!following && (
        <Button icon={ArrowDown} onClick={hasNewer ? () => soughtMessage.set(null) : follow}>
          {t('thread.newest')}
          <Count value={unread} label={t('unread', { count: unread })} />
        </Button>
      )}
      {doomed && <DeleteMessage message={doomed} onClose={() => setDoomed(null)} />}
    </div>
  );
}
