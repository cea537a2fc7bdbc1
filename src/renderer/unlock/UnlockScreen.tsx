import { LockOpen } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { Doorway } from '../ui/Doorway.tsx';
import { Field } from '../ui/Field.tsx';
import { Form } from '../ui/Form.tsx';

export function UnlockScreen(): ReactNode {
  const { t } = useTranslation('unlock');
  const [passphrase, setPassphrase] = useState('');
  const unlock = useCommand('unlock');

  function submit(): void {
    void unlock.run({ passphrase });
    setPassphrase('');
  }

  return (
    <Doorway title={t('title')} lead={t('lead')}>
      <Form busy={unlock.busy} onSubmit={submit}>
        <Field label={t('passphrase')} error={unlock.error}>
          {(control) => (
            <input
              {...control}
              // biome-ignore lint/a11y/noAutofocus: the only field on the screen
              autoFocus
              type="password"
              value={passphrase}
              onChange={(event) => setPassphrase(event.target.value)}
            />
          )}
        </Field>
        <Button look="primary" type="submit" icon={LockOpen} disabled={passphrase === ''}>
          {t(unlock.busy ? 'unlocking' : 'unlock')}
        </Button>
      </Form>
    </Doorway>
  );
}
