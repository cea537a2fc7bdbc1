import './contacts.css';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Output } from '../../core/api.ts';
import { Page } from '../ui/Page.tsx';
import { AddedContact } from './AddedContact.tsx';
import { PasteCardForm } from './PasteCardForm.tsx';

export function AddContactScreen(): ReactNode {
  const { t } = useTranslation('contacts');
  const [added, setAdded] = useState<Output<'addContact'> | null>(null);
  return (
    <Page title={t('title')} lead={t('lead')}>
      <PasteCardForm onResult={setAdded} />
      {added && <AddedContact contact={added} />}
    </Page>
  );
}
