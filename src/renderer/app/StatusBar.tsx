import { CircleHelp, KeyRound, Link, ShieldOff, Unlink } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Status } from '../../core/api/mesh.ts';
import { profile } from '../state/profile.ts';
import { status } from '../state/status.ts';
import { useStore } from '../state/store.ts';
import { Banner } from '../ui/Banner.tsx';
import { Signal } from '../ui/Signal.tsx';
import { SyncSignal } from './SyncSignal.tsx';

export function StatusBar(): ReactNode {
  const { t } = useTranslation('app');
  const mesh = useStore(status);
  const me = useStore(profile);
  return (
    <footer>
      {mesh?.ownClockSuspect && <Banner>{t('status.clockSuspect')}</Banner>}
      {mesh?.keysAhead && <Banner>{t('status.keysAhead')}</Banner>}
      <section className="status-bar" aria-label={t('status.label')}>
        {mesh ? <MeshStatus mesh={mesh} /> : <Signal icon={CircleHelp}>{t('status.unknown')}</Signal>}
        {me?.phase === 'open' && me.protection === 'none' && (
          <span className="status-protection" title={t('status.unprotectedMeaning')}>
            <Signal icon={ShieldOff} tone="warning">
              {t('status.unprotected')}
            </Signal>
          </span>
        )}
      </section>
    </footer>
  );
}

function MeshStatus({ mesh }: { mesh: Status }): ReactNode {
  const { t } = useTranslation('app');
  const count = mesh.neighbours.length;
  return (
    <>
      <span role="status">
        <Signal icon={count > 0 ? Link : Unlink} tone={count > 0 ? 'good' : 'warning'}>
          {t('status.links', { count })}
        </Signal>
      </span>
      <SyncSignal sync={mesh.sync} />
      <span title={t('status.epochMeaning')}>
        <Signal icon={KeyRound}>{t('status.epoch', { epoch: mesh.epoch })}</Signal>
      </span>
    </>
  );
}
