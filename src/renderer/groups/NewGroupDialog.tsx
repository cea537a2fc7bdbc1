import './groups.css';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useCommand } from '../node/useCommand.ts';
import { openNewConversation } from '../state/navigation.ts';
import { notify } from '../state/notices.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { DialogActions } from '../ui/DialogActions.tsx';
import { Field } from '../ui/Field.tsx';
import { Form } from '../ui/Form.tsx';
import { Toggle } from '../ui/Toggle.tsx';
import { PeoplePicker } from './PeoplePicker.tsx';
import { useInvitable } from './useInvitable.ts';

export function NewGroupDialog({ onClose }: { onClose(): void }): ReactNode {
  const { t } = useTranslation(['groups', 'chat']);
  const [name, setName] = useState('');
  const [announcements, setAnnouncements] = useState(false);
  const [to, setTo] = useState<string[]>([]);
  const contacts = useInvitable();
  const inviting = useCommand('invite');
  const creating = useCommand('createGroup');

  async function create(): Promise<void> {
    const result = await creating.run({ name, announcements });
    if (!result.ok) return;
    const group = result.value.id;
    const invited = to.length > 0 ? await inviting.run({ group, to, untilConfirmed: true }) : null;
    onClose();
    openNewConversation(group);
    // The group exists by now, so trying again here would make a second one.
    if (invited?.ok === false) notify(invited.error);
  }

  return (
    <Dialog title={t('create.title')} onClose={onClose}>
      <Form busy={creating.busy || inviting.busy} onSubmit={create}>
        <Field label={t('create.name')} error={creating.error}>
          {(control) => (
            <input {...control} dir="auto" value={name} onChange={(event) => setName(event.target.value)} />
          )}
        </Field>
        {contacts.length > 0 && (
          <fieldset className="members-to-invite stack">
            <legend>{t('invite.contacts')}</legend>
            <PeoplePicker people={contacts} picked={to} onChange={setTo} />
          </fieldset>
        )}
        <Toggle
          label={t('create.announcements')}
          hint={t(announcements ? 'chat:about.announcements' : 'chat:about.group')}
          checked={announcements}
          onChange={setAnnouncements}
        />
        <DialogActions onClose={onClose}>
          <Button look="primary" type="submit" disabled={name.trim() === ''}>
            {t('create.action')}
          </Button>
        </DialogActions>
      </Form>
    </Dialog>
  );
}
