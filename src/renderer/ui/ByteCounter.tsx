import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';

const SHOWN_FROM = 0.8;

/** Stays out of sight until the limit is near. */
export function ByteCounter({ used, limit }: { used: number; limit: number }): ReactNode {
  const { t } = useTranslation('ui');
  if (used < limit * SHOWN_FROM) return null;
  const over = used > limit;
  return (
    <span className="byte-counter" data-over={over}>
      {over ? t('bytesOver', { count: used - limit }) : t('bytes', { used, limit })}
    </span>
  );
}
