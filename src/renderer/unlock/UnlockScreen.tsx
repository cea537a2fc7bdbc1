import { LockOpen } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useCommand } from '../node/useCommand.ts';
import { isScreenLocked, profile } from '../state/profile.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';
import { CentredPage } from '../ui/CentredPage.tsx';
import { Form } from '../ui/Form.tsx';
import { PassphraseField } from '../ui/PassphraseField.tsx';

export function UnlockScreen(): ReactNode {
  const { t } = useTranslation('unlock');
  const [passphrase, setPassphrase] = useState('');
  const kind = isScreenLocked(useStore(profile)) ? 'screen' : 'full';
  const unlock = useCommand('unlock');

  function submit(): void {
    void unlock.run({ passphrase });
    setPassphrase('');
  }

  return (
    <CentredPage title={t(`${kind}.title`)} lead={t(`${kind}.lead`)}>
      <Form busy={unlock.busy} onSubmit={submit}>
        <PassphraseField
          autoFocus
          label={t('passphrase')}
          error={unlock.error}
          value={passphrase}
          onChange={setPassphrase}
        />
        <Button look="primary" type="submit" icon={LockOpen} disabled={passphrase === ''}>
          {t(unlock.busy ? 'unlocking' : 'unlock')}
        </Button>
      </Form>
      <p className="hint">{t(`${kind}.cost`)}</p>
    </CentredPage>
  );
}
