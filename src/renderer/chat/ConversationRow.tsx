import { type ComponentProps, memo, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation } from '../../core/api/chat.ts';
import { openConversation } from '../state/navigation.ts';
import { Count } from '../ui/Count.tsx';
import { OneLine } from '../ui/OneLine.tsx';
import { Byline } from './Byline.tsx';
import { Avatar, Correspondent, Standing } from './Correspondent.tsx';
import { excerpt, previewOf } from './preview.ts';
import { Timestamp } from './Timestamp.tsx';

interface RowProps extends ComponentProps<'button'> {
  conversation: Conversation;
  time?: number;
  text?: string;
  /** What stands before and after the text. */
  lead?: ReactNode;
  badge?: ReactNode;
}

/** A line of the list: a conversation, or a message that a search found in one. */
export function Row({ conversation, time, text = '', lead, badge, ...button }: RowProps): ReactNode {
  return (
    <li>
      <button type="button" className="conversation-row" {...button}>
        <Avatar conversation={conversation} />
        <span className="row">
          <Correspondent conversation={conversation} />
          {time !== undefined && <Timestamp time={time} />}
        </span>
        <span className="row preview">
          <Standing conversation={conversation} />
          {lead}
          <span className="preview-text">
            <bdi>
              <OneLine text={text} />
            </bdi>
          </span>
          {badge}
        </span>
      </button>
    </li>
  );
}

interface Props {
  conversation: Conversation;
  selected: boolean;
  /** Tab stops at one row of a list, and the arrow keys reach the rest. */
  tabStop: boolean;
}

export const ConversationRow = memo(function ConversationRow({
  conversation,
  selected,
  tabStop,
}: Props): ReactNode {
  const { t } = useTranslation('chat');
  const { id, last, unread, muted, draftAnonymous } = conversation;
  const draft = selected || unread > 0 ? '' : conversation.draft;
  const lastText = last ? previewOf(last) : t('noMessages');
  return (
    <Row
      conversation={conversation}
      time={last?.time}
      lead={
        draft ? (
          <em>{t(draftAnonymous ? 'anonymousDraft' : 'draft')}</em>
        ) : (
          last && <Byline conversation={conversation} message={last} />
        )
      }
      text={draft ? excerpt(draft) : lastText}
      badge={unread > 0 && <Count value={unread} quiet={muted} label={t('unread', { count: unread })} />}
      aria-current={selected}
      tabIndex={tabStop ? 0 : -1}
      onClick={() => openConversation(id)}
    />
  );
});
