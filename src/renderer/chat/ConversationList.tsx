import { UserPlus, UsersRound } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation } from '../../core/api/chat.ts';
import { startedAt } from '../state/conversations.ts';
import { goTo, sharedDialog } from '../state/navigation.ts';
import { useStore } from '../state/store.ts';
import { moveFocus } from '../ui/arrowKeys.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { ConversationRow } from './ConversationRow.tsx';
import { SearchField } from './SearchField.tsx';
import { SearchResults } from './SearchResults.tsx';
import { sectionsOf } from './sections.ts';

interface Props {
  conversations: ReadonlyMap<string, Conversation>;
  selectedId: string | null;
}

export function ConversationList({ conversations, selectedId }: Props): ReactNode {
  const { t } = useTranslation(['chat', 'groups']);
  const [query, setQuery] = useState('');
  const started = useStore(startedAt);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the order depends on it
  const { requests, chats } = useMemo(() => sectionsOf(conversations), [conversations, started]);
  const searching = query.trim() !== '';
  return (
    <section
      className="conversation-list"
      aria-label={t('title')}
      onKeyDown={(event) => moveFocus(event, '.chat-rows:not([hidden]) .conversation-row', 'first')}
    >
      <header>
        <h1>{t('title')}</h1>
        <IconButton
          icon={UsersRound}
          label={t('groups:create.title')}
          onClick={() => sharedDialog.set('newGroup')}
        />
        <IconButton icon={UserPlus} label={t('addContact')} onClick={() => goTo('contacts')} />
      </header>
      <SearchField query={query} onChange={setQuery} />
      {searching && <SearchResults query={query.trim()} conversations={conversations} />}
      {/* Only hidden during a search: hundreds of rows are slow to make again. */}
      <div className="chat-rows" hidden={searching}>
        {requests.length > 0 && (
          <div className="requests">
            <h2>{t('requests')}</h2>
            <Rows label={t('requests')} rows={requests} selectedId={selectedId} />
          </div>
        )}
        <Rows label={t('title')} rows={chats} selectedId={selectedId} />
      </div>
    </section>
  );
}

function Rows({
  label,
  rows,
  selectedId,
}: {
  label: string;
  rows: Conversation[];
  selectedId: string | null;
}): ReactNode {
  const tabStop = rows.find(({ id }) => id === selectedId) ?? rows[0];
  return (
    <ul aria-label={label}>
      {rows.map((conversation) => (
        <ConversationRow
          key={conversation.id}
          conversation={conversation}
          selected={conversation.id === selectedId}
          tabStop={conversation === tabStop}
        />
      ))}
    </ul>
  );
}
