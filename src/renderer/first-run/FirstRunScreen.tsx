import './first-run.css';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { OtherWaysIn } from '../demo/OtherWaysIn.tsx';
import { useCommand } from '../node/useCommand.ts';
import { matches, NewPassphrase, NOTHING_TYPED } from '../safety/NewPassphrase.tsx';
import { profile } from '../state/profile.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';
import { CentredPage } from '../ui/CentredPage.tsx';
import { Form } from '../ui/Form.tsx';
import { isUsableName, NameField } from './NameField.tsx';

/** `progress`, from 0 to 1, is given while the node makes the key. */
export function FirstRunScreen({ progress }: { progress?: number }): ReactNode {
  const { t } = useTranslation(['first-run', 'safety']);
  const me = useStore(profile);
  const [typed, setTyped] = useState(NOTHING_TYPED);
  const [name, setName] = useState('');
  const naming = useCommand('setName');
  const making = progress !== undefined;
  const busy = naming.busy || making;
  return (
    <CentredPage title={t('title')} lead={t('lead')}>
      <Form busy={busy} onSubmit={() => naming.run({ name: name.trim(), passphrase: typed.first })}>
        <NameField autoFocus value={name} onChange={setName} error={naming.error} readOnly={busy} />
        {!making && !(me?.phase === 'open' && me.protection === 'passphrase') && (
          <NewPassphrase
            label={t('safety:passphrase.optional')}
            name={name}
            value={typed}
            onChange={setTyped}
          />
        )}
        {making ? (
          <label className="key-progress">
            {t('making')}
            <progress value={progress} />
          </label>
        ) : (
          <Button look="primary" type="submit" disabled={!isUsableName(name) || !matches(typed)}>
            {t('start')}
          </Button>
        )}
      </Form>
      {!busy && <OtherWaysIn />}
    </CentredPage>
  );
}
