import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { LIFETIMES, type Lifetime } from '../../core/limits.ts';
import { Choice } from '../ui/Choice.tsx';

export function LifetimeChoice(props: { value: Lifetime; onChange(value: Lifetime): void }): ReactNode {
  const { t } = useTranslation('chat');
  return (
    <Choice
      legend={t('composer.lifetime')}
      options={LIFETIMES}
      labelOf={(option) => t(`lifetime.${option}`)}
      {...props}
    />
  );
}
