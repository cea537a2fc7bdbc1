import { KeyRound } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { Confirm } from '../ui/Confirm.tsx';
import { Panel } from '../ui/Panel.tsx';

export function ReplaceKeyButton(): ReactNode {
  const { t } = useTranslation('safety');
  const [asking, setAsking] = useState(false);
  const replace = useCommand('replaceKey');
  return (
    <>
      <Button icon={KeyRound} onClick={() => setAsking(true)}>
        {t('key.action')}
      </Button>
      {asking && (
        <Confirm
          title={t('key.title')}
          action={t(replace.busy ? 'key.busy' : 'key.action')}
          command={replace}
          onConfirm={() => replace.run({})}
          onClose={() => setAsking(false)}
        >
          {t('key.warning')}
        </Confirm>
      )}
    </>
  );
}

export function ReplaceKeyPanel(): ReactNode {
  const { t } = useTranslation('safety');
  return (
    <Panel title={t('key.title')}>
      <p className="hint">{t('key.hint')}</p>
      <div className="row">
        <ReplaceKeyButton />
      </div>
    </Panel>
  );
}
