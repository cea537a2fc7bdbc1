import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';

/** A name that someone else chose, boxed in so that it cannot reorder the text around it. */
export function Name({ name }: { name: string }): ReactNode {
  const { t } = useTranslation('ui');
  return <bdi className="name">{name.trim() || t('unnamed')}</bdi>;
}
