import './first-run.css';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { OtherWaysIn } from '../demo/OtherWaysIn.tsx';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { Doorway } from '../ui/Doorway.tsx';
import { Form } from '../ui/Form.tsx';
import { isUsableName, NameField } from './NameField.tsx';

/** `progress`, from 0 to 1, is given while the node makes the key. */
export function FirstRunScreen({ progress }: { progress?: number }): ReactNode {
  const { t } = useTranslation('first-run');
  const [name, setName] = useState('');
  const naming = useCommand('setName');
  const making = progress !== undefined;
  const busy = naming.busy || making;
  return (
    <Doorway title={t('title')} lead={t('lead')}>
      <Form busy={busy} onSubmit={() => naming.run({ name: name.trim() })}>
        <NameField autoFocus value={name} onChange={setName} error={naming.error} readOnly={busy} />
        {making ? (
          <label className="key-progress">
            {t('making')}
            <progress value={progress} />
          </label>
        ) : (
          <Button look="primary" type="submit" disabled={!isUsableName(name)}>
            {t('start')}
          </Button>
        )}
      </Form>
      {!busy && <OtherWaysIn />}
    </Doorway>
  );
}
