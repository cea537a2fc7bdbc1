import './relay.css';
import { Network, RadioTower } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Status } from '../../core/api/mesh.ts';
import { SyncSignal } from '../app/SyncSignal.tsx';
import { goTo } from '../state/navigation.ts';
import { status } from '../state/status.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';

function activityOf(mesh: Status | null): 'unknown' | 'waiting' | 'relaying' {
  if (!mesh) return 'unknown';
  return mesh.neighbours.length > 0 ? 'relaying' : 'waiting';
}

/** Large enough to read from across a table. */
export function RelayScreen(): ReactNode {
  const { t } = useTranslation('relay');
  const mesh = useStore(status);
  const activity = activityOf(mesh);
  return (
    <div className="relay" data-activity={activity}>
      <RadioTower aria-hidden />
      <h1>{t(activity)}</h1>
      <p className="muted">{t('lead')}</p>
      {mesh && (
        <dl>
          <div className="panel">
            <dt>{t('neighbours')}</dt>
            <dd>{t('figure', { value: mesh.neighbours.length })}</dd>
          </div>
          <div className="panel">
            <dt>{t('packets')}</dt>
            <dd>{t('figure', { value: mesh.packetsHeld })}</dd>
          </div>
          <div className="panel">
            <dt>{t('clock')}</dt>
            <dd>
              <SyncSignal sync={mesh.sync} />
            </dd>
          </div>
        </dl>
      )}
      <Button icon={Network} onClick={() => goTo('connections')}>
        {t('connect')}
      </Button>
    </div>
  );
}
