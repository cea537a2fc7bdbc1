import { UserPlus } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation } from '../../core/api/chat.ts';
import { goTo } from '../state/navigation.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';
import { ConversationRow } from './ConversationRow.tsx';
import { drafts } from './drafts.ts';

interface Props {
  conversations: ReadonlyMap<string, Conversation>;
  selectedId: string | null;
}

function newestFirst(a: Conversation, b: Conversation): number {
  return (b.last?.time ?? 0) - (a.last?.time ?? 0) || a.name.localeCompare(b.name);
}

export function ConversationList({ conversations, selectedId }: Props): ReactNode {
  const { t } = useTranslation('chat');
  const unsent = useStore(drafts);
  const sorted = useMemo(() => [...conversations.values()].sort(newestFirst), [conversations]);
  return (
    <div className="conversation-list">
      <header>
        <h1>{t('title')}</h1>
        <Button
          look="quiet"
          icon={UserPlus}
          aria-label={t('addContact')}
          title={t('addContact')}
          onClick={() => goTo('contacts')}
        />
      </header>
      <ul aria-label={t('title')}>
        {sorted.map((conversation) => {
          const selected = conversation.id === selectedId;
          const draft = selected ? undefined : unsent.get(conversation.id)?.text;
          return (
            <ConversationRow
              key={conversation.id}
              conversation={conversation}
              selected={selected}
              draft={draft}
            />
          );
        })}
      </ul>
    </div>
  );
}
