import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Settings } from '../../core/api/settings.ts';
import { useCommand } from '../node/useCommand.ts';
import { settings } from '../state/settings.ts';
import { useStore } from '../state/store.ts';
import { Choice } from '../ui/Choice.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { Panel } from '../ui/Panel.tsx';

const THEMES: readonly Settings['theme'][] = ['system', 'light', 'dark'];

export function AppearancePanel(): ReactNode {
  const { t } = useTranslation('settings');
  const current = useStore(settings);
  const configure = useCommand('configure');
  return (
    <Panel title={t('appearance.title')}>
      <Choice
        legend={t('appearance.theme')}
        options={THEMES}
        labelOf={(theme) => t(`appearance.themes.${theme}`)}
        value={current?.theme ?? 'system'}
        onChange={(theme) => configure.run({ theme })}
      />
      <p className="hint">{t('appearance.hint')}</p>
      <ErrorText error={configure.error} />
    </Panel>
  );
}
