import './chat.css';
import { MessageCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { conversations, selectedConversation } from '../state/conversations.ts';
import { useStore } from '../state/store.ts';
import { Empty } from '../ui/Empty.tsx';
import { ConversationList } from './ConversationList.tsx';
import { ConversationView } from './ConversationView.tsx';
import { FirstSteps } from './FirstSteps.tsx';

export function ChatScreen(): ReactNode {
  const { t } = useTranslation('chat');
  const all = useStore(conversations);
  const selectedId = useStore(selectedConversation);
  if (all === null) return null;
  if (all.size === 0) return <FirstSteps />;

  const selected = selectedId === null ? undefined : all.get(selectedId);
  return (
    <>
      <ConversationList conversations={all} selectedId={selectedId} />
      {selected ? (
        <ConversationView key={selected.id} conversation={selected} />
      ) : (
        <Empty icon={MessageCircle} title={t('pick.title')}>
          {t('pick.text')}
        </Empty>
      )}
    </>
  );
}
