import { type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation } from '../../core/api/chat.ts';
import type { Output } from '../../core/api.ts';
import { Correspondent } from '../chat/Correspondent.tsx';
import { call } from '../node/client.ts';
import { useCommand } from '../node/useCommand.ts';
import { notify } from '../state/notices.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Disclosure } from '../ui/Disclosure.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Field } from '../ui/Field.tsx';
import { Fingerprint } from '../ui/Fingerprint.tsx';
import { Form } from '../ui/Form.tsx';
import { Toggle } from '../ui/Toggle.tsx';
import { BlockAndDelete, DeleteContact } from './ContactActions.tsx';

export function ContactDetails({ contact, onClose }: { contact: Conversation; onClose(): void }): ReactNode {
  const { t } = useTranslation(['contacts', 'chat', 'ui']);
  const { id: fingerprint, kind } = contact;
  const [details, setDetails] = useState<Output<'contact'> | null>(null);
  const [deleting, setDeleting] = useState(false);
  const update = useCommand('updateContact');

  useEffect(() => {
    void call('contact', { fingerprint }).then((result) =>
      result.ok ? setDetails(result.value) : notify(result.error),
    );
  }, [fingerprint]);

  if (deleting) return <DeleteContact contact={contact} onClose={onClose} />;
  if (!details) return null;
  return (
    <Dialog title={t('chat:details')} onClose={onClose}>
      <div>
        <Correspondent conversation={contact} />
        <Fingerprint value={fingerprint} />
      </div>
      <RenameForm fingerprint={fingerprint} {...details} />
      <section className="panel safety-number" aria-label={t('details.safetyNumber')}>
        <strong>{t('details.safetyNumber')}</strong>
        <code dir="ltr">{details.safetyNumber}</code>
        <Toggle
          label={t('details.verified')}
          hint={t('details.safetyHint')}
          checked={contact.verified}
          onChange={(verified) => update.run({ fingerprint, verified })}
        />
      </section>
      {kind === 'contact' && (
        <Disclosure summary={t('details.receiptsTitle')}>
          <Toggle
            label={t('details.receipts')}
            hint={t('details.receiptsHint')}
            checked={contact.receipts}
            onChange={(receipts) => update.run({ fingerprint, receipts, fastReceipts: false })}
          />
          {contact.receipts && (
            <Toggle
              label={t('details.fastReceipts')}
              hint={t('details.fastReceiptsHint')}
              checked={contact.fastReceipts}
              onChange={(fastReceipts) => update.run({ fingerprint, fastReceipts })}
            />
          )}
        </Disclosure>
      )}
      <ErrorText error={update.error} />
      <div className="row wrap details-actions">
        <BlockAndDelete contact={contact} onDelete={() => setDeleting(true)} />
        <Button onClick={onClose}>{t('ui:close')}</Button>
      </div>
    </Dialog>
  );
}

function RenameForm({
  fingerprint,
  nickname,
  nameOnCard,
}: Output<'contact'> & { fingerprint: string }): ReactNode {
  const { t } = useTranslation('contacts');
  const [typed, setTyped] = useState(nickname);
  const renaming = useCommand('updateContact');
  return (
    <Form busy={renaming.busy} onSubmit={() => renaming.run({ fingerprint, nickname: typed })}>
      <Field
        label={t('details.nickname')}
        hint={t('details.nicknameHint')}
        error={renaming.error}
        action={<Button type="submit">{t('details.rename')}</Button>}
      >
        {(control) => (
          <input
            {...control}
            dir="auto"
            placeholder={nameOnCard}
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
          />
        )}
      </Field>
    </Form>
  );
}
