import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useCommand } from '../node/useCommand.ts';
import { settings } from '../state/settings.ts';
import { useStore } from '../state/store.ts';
import { Choice } from '../ui/Choice.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { useFormat } from '../ui/format.ts';
import { Toggle } from '../ui/Toggle.tsx';
import { LOCK_KEYS } from './keys.ts';

const IDLE_MINUTES = [1, 5, 15, 60, 0];

export function LockSettings(): ReactNode {
  const { t } = useTranslation('safety');
  const format = useFormat();
  const current = useStore(settings);
  const configure = useCommand('configure');
  if (!current) return null;
  return (
    <>
      <Choice
        legend={t('autoLock.label')}
        options={IDLE_MINUTES}
        labelOf={(minutes) => (minutes ? format.duration(minutes * 60_000) : t('autoLock.never'))}
        value={current.lockAfterMinutes}
        onChange={(lockAfterMinutes) => configure.run({ lockAfterMinutes })}
      />
      {!current.alwaysFullLock && <p className="hint">{t('autoLock.hint', { keys: LOCK_KEYS.label })}</p>}
      <Toggle
        label={t('autoLock.alwaysFull')}
        hint={t('autoLock.alwaysFullMeaning')}
        checked={current.alwaysFullLock}
        onChange={(alwaysFullLock) => configure.run({ alwaysFullLock })}
      />
      <ErrorText error={configure.error} />
    </>
  );
}
