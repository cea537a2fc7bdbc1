import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useCommand } from '../node/useCommand.ts';
import { openNewConversation } from '../state/navigation.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { DialogActions } from '../ui/DialogActions.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Fingerprint } from '../ui/Fingerprint.tsx';
import { Form } from '../ui/Form.tsx';
import { Name } from '../ui/Name.tsx';
import { forgetArrival, type Offer } from './offer.ts';

export function OfferDialog({ text, found }: Offer): ReactNode {
  const { t } = useTranslation(['contacts', 'groups', 'chat']);
  const adding = useCommand('addContact');
  const joining = useCommand('joinGroup');
  const { known } = found;
  const id = found.kind === 'card' ? found.fingerprint : found.group;
  const words =
    found.kind === 'card'
      ? {
          title: t(known ? 'offer.known' : 'offer.title'),
          notes: [t('offer.warning')],
          action: t(known ? 'offer.write' : 'offer.add'),
        }
      : {
          title: t(known ? 'groups:invitation.known' : 'groups:invitation.question'),
          notes: found.announcements
            ? [t('chat:about.announcements')]
            : [t('chat:about.group'), t('groups:invitation.signed')],
          action: t(known ? 'groups:invitation.open' : 'groups:invitation.join'),
        };

  // A known card is added too: it may be a newer one.
  async function accept(): Promise<void> {
    const result = await (found.kind === 'card'
      ? adding.run({ card: text })
      : joining.run({ invitation: text }));
    if (!result.ok) return;
    forgetArrival();
    openNewConversation(id);
  }

  return (
    <Dialog title={words.title} onClose={forgetArrival}>
      <Form busy={adding.busy || joining.busy} onSubmit={accept}>
        <div className="panel offered">
          <Name name={found.name} />
          <Fingerprint value={id} />
        </div>
        {words.notes.map((note) => (
          <p key={note}>{note}</p>
        ))}
        <ErrorText error={adding.error ?? joining.error} />
        <DialogActions onClose={forgetArrival}>
          <Button look="primary" type="submit">
            {words.action}
          </Button>
        </DialogActions>
      </Form>
    </Dialog>
  );
}
