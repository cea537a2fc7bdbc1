import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useCommand } from '../node/useCommand.ts';
import { openConversation } from '../state/navigation.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { DialogActions } from '../ui/DialogActions.tsx';
import { Field } from '../ui/Field.tsx';
import { Form } from '../ui/Form.tsx';
import { Toggle } from '../ui/Toggle.tsx';

export function NewGroupDialog({ onClose }: { onClose(): void }): ReactNode {
  const { t } = useTranslation(['groups', 'chat']);
  const [name, setName] = useState('');
  const [announcements, setAnnouncements] = useState(false);
  const creating = useCommand('createGroup');

  async function create(): Promise<void> {
    const result = await creating.run({ name, announcements });
    if (!result.ok) return;
    onClose();
    openConversation(result.value.id);
  }

  return (
    <Dialog title={t('create.title')} onClose={onClose}>
      <Form busy={creating.busy} onSubmit={create}>
        <Field label={t('create.name')} error={creating.error}>
          {(control) => (
            <input {...control} dir="auto" value={name} onChange={(event) => setName(event.target.value)} />
          )}
        </Field>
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
