import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { DialogActions } from '../ui/DialogActions.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Form } from '../ui/Form.tsx';
import { PeoplePicker } from './PeoplePicker.tsx';
import { useInvitable } from './useInvitable.ts';

export function InviteContacts({ group, onClose }: { group: string; onClose(): void }): ReactNode {
  const { t } = useTranslation('groups');
  const [to, setTo] = useState<string[]>([]);
  const inviting = useCommand('invite');
  const contacts = useInvitable();

  async function invite(): Promise<void> {
    if ((await inviting.run({ group, to, untilConfirmed: true })).ok) onClose();
  }

  return (
    <Dialog title={t('invite.contacts')} onClose={onClose}>
      <Form busy={inviting.busy} onSubmit={invite}>
        <p>{t('invite.private')}</p>
        <PeoplePicker people={contacts} picked={to} onChange={setTo} />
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
