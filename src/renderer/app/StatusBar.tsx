import { CircleHelp, Radio, RadioOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Status } from '../../core/api/mesh.ts';
import { BluetoothNotice } from '../connections/BluetoothNotice.tsx';
import { SafetyBanners } from '../safety/SafetyBanners.tsx';
import { SafetyControls } from '../safety/SafetyControls.tsx';
import { status } from '../state/status.ts';
import { useStore } from '../state/store.ts';
import { Signal } from '../ui/Signal.tsx';

export function StatusBar(): ReactNode {
  const { t } = useTranslation('app');
  const mesh = useStore(status);
  return (
    <footer>
      <SafetyBanners />
      <section className="status-bar" aria-label={t('status.label')}>
        {mesh ? <Reach mesh={mesh} /> : <Signal icon={CircleHelp}>{t('status.unknown')}</Signal>}
        <SafetyControls />
      </section>
    </footer>
  );
}

/** Can I reach anyone, and if not, why? All else about the mesh is under Monitor. */
function Reach({ mesh }: { mesh: Status }): ReactNode {
  const { t } = useTranslation('app');
  const count = mesh.neighbours.length;
  const problem = count === 0 && mesh.radio?.bluetooth.problem;
  return (
    <>
      <span role="status">
        <Signal icon={count > 0 ? Radio : RadioOff} tone={count > 0 ? 'good' : 'warning'}>
          {t('status.neighbours', { count })}
        </Signal>
      </span>
      {problem && <BluetoothNotice problem={problem} />}
    </>
  );
}
