import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useCommand } from '../../node/useCommand.ts';
import { matches, NewPassphrase, NOTHING_TYPED } from '../../safety/NewPassphrase.tsx';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { DialogActions } from '../../ui/DialogActions.tsx';
import { download } from '../../ui/download.ts';
import { ErrorText } from '../../ui/ErrorText.tsx';
import { Form } from '../../ui/Form.tsx';

export function ExportDialog({ onClose }: { onClose(): void }): ReactNode {
  const { t } = useTranslation('contacts');
  const [typed, setTyped] = useState(NOTHING_TYPED);
  const exporting = useCommand('exportContacts');

  async function save(): Promise<void> {
    const result = await exporting.run({ passphrase: typed.first || undefined });
    if (!result.ok) return;
    download(new Blob([result.value.text], { type: 'application/json' }), 'fosam-contacts.json');
    onClose();
  }

  return (
    <Dialog title={t('transfer.export')} onClose={onClose}>
      <Form busy={exporting.busy} onSubmit={save}>
        <p>{t('transfer.reveals')}</p>
        <NewPassphrase
          label={t('transfer.passphrase')}
          hint={t('transfer.passphraseHint')}
          value={typed}
          onChange={setTyped}
        />
        <ErrorText error={exporting.error} />
        <DialogActions onClose={onClose}>
          <Button look="primary" type="submit" disabled={!matches(typed)}>
            {t('transfer.save')}
          </Button>
        </DialogActions>
      </Form>
    </Dialog>
  );
}
