import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { somebodyOf } from '../chat/PersonName.tsx';
import { useCommand } from '../node/useCommand.ts';
import { conversations } from '../state/conversations.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { DialogActions } from '../ui/DialogActions.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Form } from '../ui/Form.tsx';
import { PeoplePicker } from './PeoplePicker.tsx';

export function InviteContacts({ group, onClose }: { group: string; onClose(): void }): ReactNode {
  const { t } = useTranslation('groups');
  const [to, setTo] = useState<string[]>([]);
  const inviting = useCommand('invite');
  const contacts = [...(useStore(conversations)?.values() ?? [])]
    .filter(({ kind, blocked }) => kind === 'contact' && !blocked)
    .sort((a, b) => a.name.localeCompare(b.name));

  async function invite(): Promise<void> {
    if ((await inviting.run({ group, to })).ok) onClose();
  }

  return (
    <Dialog title={t('invite.contacts')} onClose={onClose}>
      <Form busy={inviting.busy} onSubmit={invite}>
        <p>{t('invite.private')}</p>
        <PeoplePicker people={contacts.map(somebodyOf)} picked={to} onChange={setTo} />
        <ErrorText error={inviting.error} />
        <DialogActions onClose={onClose}>
          <Button look="primary" type="submit" disabled={to.length === 0}>
            {t('invite.send')}
          </Button>
        </DialogActions>
      </Form>
    </Dialog>
  );
}
