import { Download, Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from '../../ui/Button.tsx';
import { FileButton } from '../../ui/FileButton.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { ExportDialog } from './ExportDialog.tsx';
import { fileToImport } from './importing.ts';

export function TransferPanel(): ReactNode {
  const { t } = useTranslation('contacts');
  const [exporting, setExporting] = useState(false);
  return (
    <Panel title={t('transfer.title')}>
      <p className="hint">{t('transfer.hint')}</p>
      <div className="row wrap">
        <Button icon={Download} onClick={() => setExporting(true)}>
          {t('transfer.export')}
        </Button>
        <FileButton icon={Upload} onFile={fileToImport.set}>
          {t('transfer.import')}
        </FileButton>
      </div>
      {exporting && <ExportDialog onClose={() => setExporting(false)} />}
    </Panel>
  );
}
