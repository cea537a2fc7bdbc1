import { type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation, Message } from '../../core/api/chat.ts';
import { call } from '../node/client.ts';
import { openConversation } from '../state/navigation.ts';
import { notify } from '../state/notices.ts';
import { Byline } from './Byline.tsx';
import { Row } from './ConversationRow.tsx';
import { excerpt } from './preview.ts';
import { inListOrder, nameMatches } from './sections.ts';

const MAX_MESSAGES = 50;
const MAX_NAMES = 20;

interface Props {
  query: string;
  conversations: ReadonlyMap<string, Conversation>;
}

export function SearchResults({ query, conversations }: Props): ReactNode {
  const { t } = useTranslation('chat');
  const [found, setFound] = useState<{ query: string; messages: Message[] } | null>(null);

  // biome-ignore lint/correctness/useExhaustiveDependencies: a message that comes or goes changes its conversation
  useEffect(() => {
    let wanted = true;
    void call('search', { query, limit: MAX_MESSAGES }).then((result) => {
      if (!result.ok) notify(result.error);
      else if (wanted) setFound({ query, messages: result.value });
    });
    return () => {
      wanted = false;
    };
  }, [query, conversations]);

  const named = inListOrder(conversations).filter(({ name }) => nameMatches(name, query));
  const messages = found?.messages ?? [];
  const [word] = query.split(/\s/);
  return (
    <div className="chat-rows" aria-busy={found?.query !== query}>
      <ul aria-label={t('title')}>
        {named.slice(0, MAX_NAMES).map((conversation) => (
          <Row
            key={conversation.id}
            conversation={conversation}
            onClick={() => openConversation(conversation.id)}
          />
        ))}
      </ul>
      {messages.length > 0 && <h2>{t('thread.label')}</h2>}
      <ul aria-label={t('thread.label')}>
        {messages.map((message) => {
          const { id, conversation: chat, time, text } = message;
          const conversation = conversations.get(chat);
          return (
            conversation && (
              <Row
                key={chat + id}
                conversation={conversation}
                time={time}
                lead={<Byline conversation={conversation} message={message} />}
                text={excerpt(text, word)}
                onClick={() => openConversation(chat, id)}
              />
            )
          );
        })}
      </ul>
      <p className="hint" role="status">
        {found && named.length + messages.length === 0 && t('search.nothing')}
        {(messages.length === MAX_MESSAGES || named.length > MAX_NAMES) && t('search.more')}
      </p>
    </div>
  );
}
