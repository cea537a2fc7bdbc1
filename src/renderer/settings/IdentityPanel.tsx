import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { isUsableName, NameField } from '../first-run/NameField.tsx';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { Form } from '../ui/Form.tsx';
import { Panel } from '../ui/Panel.tsx';

export function IdentityPanel({ current }: { current: string }): ReactNode {
  const { t } = useTranslation('settings');
  const [name, setName] = useState(current);
  const naming = useCommand('setName');
  return (
    <Panel title={t('identity.title')}>
      <Form busy={naming.busy} onSubmit={() => naming.run({ name: name.trim() })}>
        <NameField
          value={name}
          onChange={setName}
          error={naming.error}
          action={
            <Button type="submit" disabled={!isUsableName(name) || name.trim() === current}>
              {t('identity.rename')}
            </Button>
          }
        />
      </Form>
    </Panel>
  );
}
