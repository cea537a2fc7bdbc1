/** What can be done about a person, both in their details and under their request. */
import { Ban, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation } from '../../core/api/chat.ts';
import { act } from '../node/act.ts';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { Confirm } from '../ui/Confirm.tsx';

export function BlockAndDelete({
  contact,
  onDelete,
}: {
  contact: Conversation;
  onDelete(): void;
}): ReactNode {
  const { t } = useTranslation(['contacts', 'chat']);
  const { id, blocked } = contact;
  return (
    <>
      <Button icon={Ban} onClick={() => act('updateContact', { fingerprint: id, blocked: !blocked })}>
        {t(blocked ? 'unblock' : 'block')}
      </Button>
      <Button icon={Trash2} onClick={onDelete}>
        {t('chat:delete')}
      </Button>
    </>
  );
}

export function DeleteContact({ contact, onClose }: { contact: Conversation; onClose(): void }): ReactNode {
  const { t } = useTranslation(['contacts', 'chat']);
  const deleting = useCommand('deleteContact');
  return (
    <Confirm
      title={t('delete.title')}
      action={t('chat:delete')}
      command={deleting}
      onConfirm={() => deleting.run({ fingerprint: contact.id })}
      onClose={onClose}
    >
      {t('delete.warning')}
    </Confirm>
  );
}

/** For a request, or someone who is blocked. */
export function Decision({ contact }: { contact: Conversation }): ReactNode {
  const { t } = useTranslation('contacts');
  const [deleting, setDeleting] = useState(false);
  return (
    <div className="row wrap">
      {!contact.blocked && (
        <Button
          look="primary"
          onClick={() => act('updateContact', { fingerprint: contact.id, accept: true })}
        >
          {t('accept')}
        </Button>
      )}
      <BlockAndDelete contact={contact} onDelete={() => setDeleting(true)} />
      {deleting && <DeleteContact contact={contact} onClose={() => setDeleting(false)} />}
    </div>
  );
}
