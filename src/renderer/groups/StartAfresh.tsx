import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Person } from '../../core/api/contacts.ts';
import type { Output } from '../../core/api.ts';
import { useCommand } from '../node/useCommand.ts';
import { openNewConversation } from '../state/navigation.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { DialogActions } from '../ui/DialogActions.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Form } from '../ui/Form.tsx';
import { MemberList } from './MemberList.tsx';
import { PeoplePicker } from './PeoplePicker.tsx';

interface Props {
  group: string;
  members: readonly Person[];
  onClose(): void;
}

/** A key cannot be taken back, so members are removed by moving everyone else to a new group. */
export function StartAfresh({ group, members, onClose }: Props): ReactNode {
  const { t } = useTranslation('groups');
  const [without, setWithout] = useState<string[]>([]);
  const [fresh, setFresh] = useState<Output<'restartGroup'> | null>(null);
  const restarting = useCommand('restartGroup');
  if (fresh) return <Started {...fresh} members={members} />;

  async function restart(): Promise<void> {
    const result = await restarting.run({ group, without, untilConfirmed: true });
    if (result.ok) setFresh(result.value);
  }

  const others = members.filter(({ relation }) => relation !== 'self');
  return (
    <Dialog title={t('afresh.title')} onClose={onClose}>
      <Form busy={restarting.busy} onSubmit={restart}>
        <p>{t('afresh.hint')}</p>
        <PeoplePicker people={others} picked={without} onChange={setWithout} />
        <ErrorText error={restarting.error} />
        <DialogActions onClose={onClose}>
          <Button look="primary" type="submit">
            {t('afresh.action')}
          </Button>
        </DialogActions>
      </Form>
    </Dialog>
  );
}

function Started({
  conversation,
  invited,
  unreached,
  members,
}: Output<'restartGroup'> & Pick<Props, 'members'>): ReactNode {
  const { t } = useTranslation('groups');
  const missed = members.filter(({ fingerprint }) => unreached.includes(fingerprint));
  const open = (): void => openNewConversation(conversation.id);
  return (
    <Dialog title={t('afresh.done')} onClose={open}>
      <p>{t('afresh.invited', { invited: invited.length })}</p>
      {missed.length > 0 && (
        <>
          <p>{t('afresh.unreached')}</p>
          <MemberList label={t('afresh.unreached')} members={missed} />
        </>
      )}
      <div className="row dialog-actions">
        <Button look="primary" onClick={open}>
          {t('invitation.open')}
        </Button>
      </div>
    </Dialog>
  );
}
