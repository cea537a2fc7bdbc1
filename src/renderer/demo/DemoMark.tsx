import './demo.css';
import { MonitorPlay } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useCommand } from '../node/useCommand.ts';

/** Stands above every screen for as long as the neighbours are not real. It cannot be dismissed. */
export function DemoMark({ canLeave }: { canLeave: boolean }): ReactNode {
  const { t } = useTranslation('demo');
  const leaving = useCommand('leaveDemo');
  return (
    <aside className="demo-mark" aria-label={t('mark')}>
      <MonitorPlay aria-hidden />
      <strong>{t('mark')}</strong>
      <p>{leaving.error ?? t('markText')}</p>
      {canLeave && (
        <button type="button" onClick={() => leaving.run({})}>
          {t('leave')}
        </button>
      )}
    </aside>
  );
}
