import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { MAX_CONTACT_FILE_BYTES } from '../../../core/api/contact-file.ts';
import type { Output, Result } from '../../../core/api.ts';
import { call } from '../../node/client.ts';
import { Button } from '../../ui/Button.tsx';
import { readBase64 } from '../../ui/base64.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { DialogActions } from '../../ui/DialogActions.tsx';
import { ErrorText } from '../../ui/ErrorText.tsx';
import { Form } from '../../ui/Form.tsx';
import { Name } from '../../ui/Name.tsx';
import { PassphraseField } from '../../ui/PassphraseField.tsx';
import { Toggle } from '../../ui/Toggle.tsx';

export function ImportDialog({ file, onClose }: { file: File; onClose(): void }): ReactNode {
  const { t } = useTranslation('contacts');
  const [keepVerified, setKeepVerified] = useState(false);
  /** Null until the file turns out to need one. */
  const [passphrase, setPassphrase] = useState<string | null>(null);
  const [outcome, setOutcome] = useState<Result<Output<'importContacts'>> | 'busy' | null>(null);

  async function submit(): Promise<void> {
    setOutcome('busy');
    // One byte past the limit is enough for the node to refuse it.
    const base64 = await readBase64(file.slice(0, MAX_CONTACT_FILE_BYTES + 1));
    if (base64 === null)
      return setOutcome({ ok: false, code: 'unreadable', error: t('transfer.unreadable') });
    const result = await call('importContacts', {
      base64,
      passphrase: passphrase ?? undefined,
      keepVerified,
    });
    const mustAsk = !result.ok && result.code === 'contactFileSealed' && passphrase === null;
    if (mustAsk) setPassphrase('');
    setOutcome(mustAsk ? null : result);
  }

  const result = outcome === 'busy' ? null : outcome;
  return (
    <Dialog title={t('transfer.import')} onClose={onClose}>
      <p className="muted">
        <Name name={file.name} />
      </p>
      {result?.ok ? (
        <>
          <p role="alert">{t('transfer.imported', result.value)}</p>
          <DialogActions onClose={onClose} />
        </>
      ) : (
        <Form busy={outcome === 'busy'} onSubmit={submit}>
          <Toggle
            label={t('transfer.mine')}
            hint={t('transfer.mineHint')}
            checked={keepVerified}
            onChange={setKeepVerified}
          />
          {passphrase !== null && (
            <PassphraseField
              autoFocus
              label={t('transfer.passphrase')}
              value={passphrase}
              onChange={setPassphrase}
            />
          )}
          <ErrorText error={result?.error} />
          <DialogActions onClose={onClose}>
            <Button look="primary" type="submit">
              {t(outcome === 'busy' ? 'reading' : 'transfer.import')}
            </Button>
          </DialogActions>
        </Form>
      )}
    </Dialog>
  );
}
