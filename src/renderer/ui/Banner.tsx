import { TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from './Button.tsx';

export function Banner({ children, onDismiss }: { children: ReactNode; onDismiss?(): void }): ReactNode {
  const { t } = useTranslation('ui');
  return (
    <div className="banner" role="alert">
      <TriangleAlert aria-hidden />
      <p>{children}</p>
      {onDismiss && <Button look="quiet" icon={X} aria-label={t('dismiss')} onClick={onDismiss} />}
    </div>
  );
}
