import { Info } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation } from '../../core/api/chat.ts';
import { Decision } from '../contacts/ContactActions.tsx';
import { ContactDetails } from '../contacts/ContactDetails.tsx';
import { GroupDetails } from '../groups/GroupDetails.tsx';
import { useMembers } from '../groups/useMembers.ts';
import { KEYS, useScreenShortcut } from '../keyboard/keys.ts';
import { isGroup } from '../state/conversations.ts';
import { soughtMessage } from '../state/navigation.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';
import { ChatOptions } from './ChatOptions.tsx';
import { Composer } from './Composer.tsx';
import { Avatar, Correspondent } from './Correspondent.tsx';
import { MessageList } from './MessageList.tsx';
import { Authors, somebodyOf } from './PersonName.tsx';

export function ConversationView({ conversation }: { conversation: Conversation }): ReactNode {
  const { t } = useTranslation('chat');
  const { id, kind, canWrite } = conversation;
  const group = isGroup(conversation);
  const hasDetails = kind !== 'anonymous';
  const members = useMembers(group ? id : null);
  const sought = useStore(soughtMessage);
  const [detailed, setDetailed] = useState(false);
  const close = (): void => setDetailed(false);
  useScreenShortcut(KEYS.details, () => setDetailed(hasDetails));

  const authors = useMemo(() => {
    const people = group ? members : [somebodyOf(conversation)];
    return new Map(people.map((person) => [person.fingerprint, person]));
  }, [group, members, conversation]);

  return (
    <div className="conversation">
      <header>
        <Avatar conversation={conversation} />
        <h2>
          <Correspondent conversation={conversation} />
        </h2>
        <ChatOptions conversation={conversation} />
        {hasDetails && (
          <Button look="quiet" icon={Info} title={KEYS.details.label} onClick={() => setDetailed(true)}>
            {t('details')}
          </Button>
        )}
      </header>
      <Caution conversation={conversation} />
      <Authors value={authors}>
        <MessageList key={sought?.turn} conversation={conversation} sought={sought?.id} />
        {canWrite && <Composer conversation={conversation} />}
      </Authors>
      {group && !canWrite && <p className="hint read-only">{t('about.announcements')}</p>}
      {detailed &&
        (group ? (
          <GroupDetails group={conversation} members={members} onClose={close} />
        ) : (
          <ContactDetails contact={conversation} onClose={close} />
        ))}
    </div>
  );
}

function Caution({ conversation }: { conversation: Conversation }): ReactNode {
  const { t } = useTranslation('chat');
  const reason = conversation.blocked ? 'blocked' : conversation.kind;
  if (reason === 'contact' || isGroup(conversation)) return null;
  return (
    <div className="conversation-note">
      <p>{t(`about.${reason}`)}</p>
      {reason !== 'anonymous' && <Decision contact={conversation} />}
    </div>
  );
}
