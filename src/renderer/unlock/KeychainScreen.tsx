import { RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { CentredPage } from '../ui/CentredPage.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Form } from '../ui/Form.tsx';

/** Locked with no passphrase to ask for: the key is in the system's keychain, which has not given it up. */
export function KeychainScreen(): ReactNode {
  const { t } = useTranslation('unlock');
  const unlock = useCommand('unlock');
  return (
    <CentredPage title={t('keychain.title')} lead={t('keychain.lead')}>
      <Form busy={unlock.busy} onSubmit={() => unlock.run({ passphrase: '' })}>
        <Button autoFocus look="primary" type="submit" icon={RotateCw}>
          {t(unlock.busy ? 'unlocking' : 'keychain.retry')}
        </Button>
        <ErrorText error={unlock.error} />
      </Form>
    </CentredPage>
  );
}
