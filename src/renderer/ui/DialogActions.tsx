import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from './Button.tsx';

interface Props {
  onClose(): void;
  /** The button that goes ahead. Without one there is nothing to cancel, only to close. */
  children?: ReactNode;
}

export function DialogActions({ onClose, children }: Props): ReactNode {
  const { t } = useTranslation('ui');
  return (
    <div className="row dialog-actions">
      <Button onClick={onClose}>{t(children ? 'cancel' : 'close')}</Button>
      {children}
    </div>
  );
}
