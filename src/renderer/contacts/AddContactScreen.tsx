import './contacts.css';
import { Camera, ImageUp } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { FileButton } from '../ui/FileButton.tsx';
import { Page } from '../ui/Page.tsx';
import { CameraDialog } from './CameraDialog.tsx';
import { arrival, consider, forgetRefusal } from './offer.ts';
import { PasteCardForm } from './PasteCardForm.tsx';

export function AddContactScreen(): ReactNode {
  const { t } = useTranslation('contacts');
  const current = useStore(arrival);
  const [scanning, setScanning] = useState(false);
  useEffect(() => forgetRefusal, []);
  return (
    <Page title={t('title')} lead={t('lead')}>
      <div className="ways-to-add">
        <div className="row wrap">
          <Button look="primary" icon={Camera} onClick={() => setScanning(true)}>
            {t('scan')}
          </Button>
          <FileButton icon={ImageUp} onFile={consider}>
            {t('open')}
          </FileButton>
        </div>
        <p className="muted" role="status">
          {t(current?.step === 'reading' ? 'reading' : 'dropHint')}
        </p>
      </div>
      {current?.step === 'refused' && <ErrorText error={current.error} />}
      <PasteCardForm />
      {scanning && <CameraDialog onClose={() => setScanning(false)} />}
    </Page>
  );
}
