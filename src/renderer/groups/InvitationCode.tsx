import { type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Output, Result } from '../../core/api.ts';
import { QrCode } from '../card/QrCode.tsx';
import { call } from '../node/client.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { DialogActions } from '../ui/DialogActions.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';

/** It holds the group's key, so it lives in this dialog alone and cannot be saved or copied. */
export function InvitationCode({ group, onClose }: { group: string; onClose(): void }): ReactNode {
  const { t } = useTranslation('groups');
  const [invitation, setInvitation] = useState<Result<Output<'invitation'>> | null>(null);
  useEffect(() => {
    void call('invitation', { group }).then(setInvitation);
  }, [group]);
  return (
    <Dialog title={t('invite.code')} onClose={onClose}>
      {invitation?.ok ? (
        <>
          <div className="invitation-code">
            <QrCode text={invitation.value.text} label={t('invite.qr')} />
          </div>
          <p>{t('invite.opens', { since: new Date(invitation.value.since) })}</p>
        </>
      ) : (
        <ErrorText error={invitation?.error} />
      )}
      <DialogActions onClose={onClose} />
    </Dialog>
  );
}
