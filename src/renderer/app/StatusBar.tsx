import { CircleHelp, KeyRound, Link, Unlink } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Status } from '../../core/api/mesh.ts';
import { BluetoothNotice } from '../connections/BluetoothNotice.tsx';
import { SafetyBanners } from '../safety/SafetyBanners.tsx';
import { SafetyControls } from '../safety/SafetyControls.tsx';
import { status } from '../state/status.ts';
import { useStore } from '../state/store.ts';
import { Signal } from '../ui/Signal.tsx';
import { SyncSignal } from './SyncSignal.tsx';

export function StatusBar(): ReactNode {
  const { t } = useTranslation('app');
  const mesh = useStore(status);
  return (
    <footer>
      <SafetyBanners />
      <section className="status-bar" aria-label={t('status.label')}>
        {mesh ? <MeshStatus mesh={mesh} /> : <Signal icon={CircleHelp}>{t('status.unknown')}</Signal>}
        <SafetyControls />
      </section>
    </footer>
  );
}

function MeshStatus({ mesh }: { mesh: Status }): ReactNode {
  const { t } = useTranslation('app');
  const count = mesh.neighbours.length;
  // With nobody in reach there is no clock to speak of, and the reason matters more.
  const problem = count === 0 && mesh.radio?.bluetooth.problem;
  return (
    <>
      <span role="status">
        <Signal icon={count > 0 ? Link : Unlink} tone={count > 0 ? 'good' : 'warning'}>
          {t('status.links', { count })}
        </Signal>
      </span>
      {problem ? <BluetoothNotice problem={problem} /> : <SyncSignal sync={mesh.sync} />}
      <span title={t('status.epochMeaning')}>
        <Signal icon={KeyRound}>{t('status.epoch', { epoch: mesh.epoch })}</Signal>
      </span>
    </>
  );
}
