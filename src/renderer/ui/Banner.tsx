import { TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { IconButton } from './IconButton.tsx';
import type { Look } from './Signal.tsx';

interface Props extends Partial<Look> {
  children: ReactNode;
  /** A button for what the banner advises. */
  action?: ReactNode;
  onDismiss?(): void;
}

export function Banner({
  icon: Icon = TriangleAlert,
  tone = 'warning',
  children,
  action,
  onDismiss,
}: Props): ReactNode {
  const { t } = useTranslation('ui');
  return (
    <div className="banner" data-tone={tone} role="alert">
      <Icon aria-hidden />
      <p>{children}</p>
      {action}
      {onDismiss && <IconButton icon={X} label={t('dismiss')} onClick={onDismiss} />}
    </div>
  );
}
