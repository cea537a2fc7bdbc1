import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { LIFETIMES } from '../../core/limits.ts';
import { act } from '../node/act.ts';
import { settings } from '../state/settings.ts';
import { useStore } from '../state/store.ts';
import { Choice } from '../ui/Choice.tsx';

/** The lifetime that every chat's messages get now. Cover mode has one of its own. */
export function LifetimeChoice(): ReactNode {
  const { t } = useTranslation('chat');
  const current = useStore(settings);
  if (!current) return null;
  const setting = current.coverMode ? 'coverLifetime' : 'lifetime';
  return (
    <div className="field">
      <Choice
        legend={t('composer.lifetime')}
        options={LIFETIMES}
        labelOf={(option) => t(`lifetime.${option}`)}
        value={current[setting]}
        onChange={(lifetime) => act('configure', { [setting]: lifetime })}
      />
      <p className="hint">{t('options.lifetimeMeaning')}</p>
    </div>
  );
}
