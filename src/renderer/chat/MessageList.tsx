import { ArrowDown, LockKeyhole } from 'lucide-react';
import type { ReactNode, UIEvent } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation } from '../../core/api/chat.ts';
import { Button } from '../ui/Button.tsx';
import { Count } from '../ui/Count.tsx';
import { Empty } from '../ui/Empty.tsx';
import { MessageBubble } from './MessageBubble.tsx';
import { useFollowing } from './useFollowing.ts';
import { useMarkRead } from './useMarkRead.ts';
import { useThread } from './useThread.ts';

const LOAD_OLDER_WITHIN_PX = 200;

export function MessageList({ conversation }: { conversation: Conversation }): ReactNode {
  const { t } = useTranslation('chat');
  const { messages, older, loadOlder } = useThread(conversation.id);
  const { scroller, following, follow, onScroll } = useFollowing(messages);
  const { unread } = conversation;
  const lastState = messages.at(-1)?.state ?? 'received';
  useMarkRead(conversation, following && older !== 'unknown');

  function scrolled(event: UIEvent): void {
    onScroll();
    if (event.currentTarget.scrollTop < LOAD_OLDER_WITHIN_PX) void loadOlder();
  }

  return (
    <div className="thread">
      <div
        ref={scroller}
        className="thread-scroller"
        role="log"
        aria-label={t('thread.label')}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        tabIndex={0}
        onScroll={scrolled}
      >
        {older === 'none' && (
          <p className="hint retention-note">{t(`retention.${conversation.retention}`)}</p>
        )}
        {older === 'more' && <Button onClick={loadOlder}>{t('thread.older')}</Button>}
        {older === 'none' && messages.length === 0 ? (
          <Empty icon={LockKeyhole} title={t('noMessages')}>
            {t('thread.empty')}
          </Empty>
        ) : (
          <ol>
            {messages.map((message) => (
              <MessageBubble key={message.id} message={message} />
            ))}
          </ol>
        )}
        {lastState !== 'received' && <p className="hint state-note">{t(`stateMeaning.${lastState}`)}</p>}
      </div>
      {!following && (
        <Button icon={ArrowDown} onClick={follow}>
          {t('thread.newest')}
          <Count value={unread} label={t('unread', { count: unread })} />
        </Button>
      )}
    </div>
  );
}
