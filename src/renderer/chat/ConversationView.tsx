import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation } from '../../core/api/chat.ts';
import { RetentionPicker } from '../safety/RetentionPicker.tsx';
import { Fingerprint } from '../ui/Fingerprint.tsx';
import { Composer } from './Composer.tsx';
import { Avatar, Correspondent } from './Correspondent.tsx';
import { MessageList } from './MessageList.tsx';

export function ConversationView({ conversation }: { conversation: Conversation }): ReactNode {
  const { t } = useTranslation('chat');
  const { id, kind } = conversation;
  return (
    <div className="conversation">
      <header>
        <Avatar conversation={conversation} />
        <div>
          <h2>
            <Correspondent conversation={conversation} />
          </h2>
          {kind !== 'anonymous' && <Fingerprint value={id} />}
        </div>
        <RetentionPicker conversation={conversation} />
      </header>
      {kind !== 'contact' && <p className="conversation-note">{t(`about.${kind}`)}</p>}
      <MessageList conversation={conversation} />
      {kind !== 'anonymous' && <Composer to={id} />}
    </div>
  );
}
