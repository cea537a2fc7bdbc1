import { Flame } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { Confirm } from '../ui/Confirm.tsx';
import { Panel } from '../ui/Panel.tsx';
import { WIPE_KEYS } from './keys.ts';

export function WipeDialog({ onClose }: { onClose(): void }): ReactNode {
  const { t } = useTranslation('safety');
  const wipe = useCommand('wipe');
  return (
    <Confirm
      title={t('wipe.title')}
      action={t('wipe.action')}
      command={wipe}
      onConfirm={() => wipe.run({ confirm: true })}
      onClose={onClose}
    >
      {t('wipe.warning')}
    </Confirm>
  );
}

export function WipePanel(): ReactNode {
  const { t } = useTranslation('safety');
  const [asking, setAsking] = useState(false);
  return (
    <Panel title={t('wipe.panel')}>
      <p className="hint">{t('wipe.hint', { keys: WIPE_KEYS.label })}</p>
      <div className="row">
        <Button icon={Flame} onClick={() => setAsking(true)}>
          {t('wipe.open')}
        </Button>
      </div>
      {asking && <WipeDialog onClose={() => setAsking(false)} />}
    </Panel>
  );
}
