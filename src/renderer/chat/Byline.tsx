import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation, Message } from '../../core/api/chat.ts';
import { useMembers } from '../groups/useMembers.ts';
import { isGroup } from '../state/conversations.ts';
import { Name } from '../ui/Name.tsx';

/** Who wrote a message that is shown outside its conversation, where the row's own name does not say. */
export function Byline({
  conversation,
  message,
}: {
  conversation: Conversation;
  message: Message;
}): ReactNode {
  const { t } = useTranslation('chat');
  if (message.state !== 'received') return <span>{t('you')}</span>;
  return isGroup(conversation) && <Member group={conversation.id} fingerprint={message.from} />;
}

function Member({ group, fingerprint }: { group: string; fingerprint: string | null }): ReactNode {
  const author = useMembers(group).find((member) => member.fingerprint === fingerprint);
  return (
    author && (
      <span className="preview-author">
        <Name name={author.name} tag={author.tag} />:
      </span>
    )
  );
}
