import { Network, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Radio } from '../../core/api/radio.ts';
import { Panel } from '../ui/Panel.tsx';
import { Signal } from '../ui/Signal.tsx';
import { RadioSwitch } from './RadioSwitch.tsx';

export function LanPanel({ radio: { choices, lan } }: { radio: Radio }): ReactNode {
  const { t } = useTranslation('connections');
  return (
    <Panel title={t('lan.title')}>
      <RadioSwitch choices={choices} name="lan" label={t('lan.use')} hint={t('lan.hint')} />
      {lan.state === 'on' && (
        <Signal icon={Network} tone="good">
          {t('lan.found', { count: lan.found })}
        </Signal>
      )}
      {(lan.state === 'noNetwork' || lan.state === 'failed') && (
        <Signal icon={TriangleAlert} tone="warning">
          {t(`lan.${lan.state}`)}
        </Signal>
      )}
    </Panel>
  );
}
