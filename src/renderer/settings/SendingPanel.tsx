import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { COVER_SLOT_SECONDS } from '../../core/limits.ts';
import { LifetimeChoice } from '../chat/LifetimeChoice.tsx';
import { useCommand } from '../node/useCommand.ts';
import { settings } from '../state/settings.ts';
import { useStore } from '../state/store.ts';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Panel } from '../ui/Panel.tsx';
import { Toggle } from '../ui/Toggle.tsx';

export function SendingPanel(): ReactNode {
  const { t } = useTranslation('settings');
  const current = useStore(settings);
  const configure = useCommand('configure');
  if (!current) return null;
  return (
    <Panel title={t('sending.title')}>
      <Toggle
        label={t('sending.slots')}
        hint={t('sending.slotsMeaning')}
        checked={current.slots}
        onChange={(slots) => configure.run({ slots })}
      />
      <Toggle
        label={t('cover.switch')}
        hint={`${t('cover.meaning', { seconds: COVER_SLOT_SECONDS })} ${t('cover.limits')}`}
        checked={current.coverMode}
        onChange={(coverMode) => configure.run({ coverMode })}
      />
      <LifetimeChoice />
      <ErrorText error={configure.error} />
    </Panel>
  );
}
