import './groups.css';
import { LogOut, QrCode, UserPlus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation } from '../../core/api/chat.ts';
import type { Person } from '../../core/api/contacts.ts';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { Confirm } from '../ui/Confirm.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { InvitationCode } from './InvitationCode.tsx';
import { InviteContacts } from './InviteContacts.tsx';
import { MemberList } from './MemberList.tsx';
import { StartAfresh } from './StartAfresh.tsx';

interface Props {
  group: Conversation;
  members: readonly Person[];
  onClose(): void;
}

export function GroupDetails({ group: { id, kind, canWrite }, members, onClose }: Props): ReactNode {
  const { t } = useTranslation(['groups', 'chat', 'ui']);
  const [task, setTask] = useState<'code' | 'contacts' | 'afresh' | 'leave' | null>(null);
  if (task === 'code') return <InvitationCode group={id} onClose={onClose} />;
  if (task === 'contacts') return <InviteContacts group={id} onClose={onClose} />;
  if (task === 'afresh') return <StartAfresh group={id} members={members} onClose={onClose} />;
  if (task === 'leave') return <LeaveGroup group={id} onClose={onClose} />;
  return (
    <Dialog title={t('chat:details')} onClose={onClose}>
      <p>{t(kind === 'group' ? 'chat:about.group' : 'chat:about.announcements')}</p>
      <div className="row wrap">
        <Button look="primary" icon={QrCode} onClick={() => setTask('code')}>
          {t('invite.code')}
        </Button>
        <Button icon={UserPlus} onClick={() => setTask('contacts')}>
          {t('invite.contacts')}
        </Button>
      </div>
      <strong>{t('members.title')}</strong>
      <MemberList label={t('members.title')} members={members} />
      <p className="hint">{t('members.hint')}</p>
      <div className="row wrap details-actions">
        {canWrite && <Button onClick={() => setTask('afresh')}>{t('afresh.title')}</Button>}
        <Button icon={LogOut} onClick={() => setTask('leave')}>
          {t('leave.action')}
        </Button>
        <Button onClick={onClose}>{t('ui:close')}</Button>
      </div>
    </Dialog>
  );
}

function LeaveGroup({ group, onClose }: { group: string; onClose(): void }): ReactNode {
  const { t } = useTranslation('groups');
  const leaving = useCommand('leaveGroup');
  return (
    <Confirm
      title={t('leave.title')}
      action={t('leave.action')}
      command={leaving}
      onConfirm={() => leaving.run({ group })}
      onClose={onClose}
    >
      {t('leave.warning')}
    </Confirm>
  );
}
