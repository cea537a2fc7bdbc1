import { Megaphone, UsersRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Message } from '../../core/api/chat.ts';
import { act } from '../node/act.ts';
import { conversations } from '../state/conversations.ts';
import { openConversation, openNewConversation } from '../state/navigation.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';
import { Name } from '../ui/Name.tsx';
import { Signal } from '../ui/Signal.tsx';

/** Enough of a group's id to tell it from a namesake that we are already in. */
const TAG_LENGTH = 4;

interface Props {
  message: Message;
  invitation: NonNullable<Message['invitation']>;
}

/** An invitation as it appears among the messages. */
export function Invitation({ message, invitation }: Props): ReactNode {
  const { group, name, announcements, status } = invitation;
  const { t } = useTranslation(['groups', 'chat']);
  const joined = useStore(conversations)?.get(group);

  async function join(): Promise<void> {
    if (await act('acceptInvitation', { group, message: message.id })) openNewConversation(group);
  }

  return (
    <div className="invitation">
      <Signal icon={announcements ? Megaphone : UsersRound}>{t('invitation.title')}</Signal>
      <strong>
        <Name name={name} tag={joined ? joined.tag : group.slice(0, TAG_LENGTH)} />
      </strong>
      {status === 'open' && (
        <>
          <span className="hint">{t(announcements ? 'chat:about.announcements' : 'invitation.signed')}</span>
          <div className="row">
            <Button look="primary" onClick={join}>
              {t('invitation.join')}
            </Button>
            <Button
              onClick={() =>
                act('deleteMessage', { conversation: message.conversation, message: message.id })
              }
            >
              {t('invitation.decline')}
            </Button>
          </div>
        </>
      )}
      {status === 'joined' && <Button onClick={() => openConversation(group)}>{t('invitation.open')}</Button>}
      {status === 'closed' && <span className="hint">{t('invitation.closed')}</span>}
    </div>
  );
}
