import { memo, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation } from '../../core/api/chat.ts';
import { openConversation } from '../state/navigation.ts';
import { Count } from '../ui/Count.tsx';
import { Avatar, Correspondent } from './Correspondent.tsx';
import { Timestamp } from './Timestamp.tsx';

/** More than fits on the line, and spares a screen reader the rest of a long message. */
const PREVIEW_LENGTH = 100;

interface Props {
  conversation: Conversation;
  selected: boolean;
  draft: string | undefined;
}

export const ConversationRow = memo(function ConversationRow({
  conversation,
  selected,
  draft,
}: Props): ReactNode {
  const { t } = useTranslation('chat');
  const { id, last, unread } = conversation;
  const preview = draft || (last?.text ?? t('noMessages'));
  return (
    <li>
      <button
        type="button"
        className="conversation-row"
        aria-current={selected}
        onClick={() => openConversation(id)}
      >
        <Avatar conversation={conversation} />
        <span className="row">
          <Correspondent conversation={conversation} />
          {last && <Timestamp time={last.time} />}
        </span>
        <span className="row preview">
          {draft ? <em>{t('draft')}</em> : last && last.state !== 'received' && <span>{t('you')}</span>}
          <span className="preview-text">
            <bdi>{preview.slice(0, PREVIEW_LENGTH)}</bdi>
          </span>
          <Count value={unread} label={t('unread', { count: unread })} />
        </span>
      </button>
    </li>
  );
});
