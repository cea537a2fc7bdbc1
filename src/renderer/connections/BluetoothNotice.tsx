import { BluetoothOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Problem } from '../../core/api/radio.ts';
import { goTo } from '../state/navigation.ts';
import { Signal } from '../ui/Signal.tsx';

/** For the status bar: it leads to the remedy, which a newcomer would not think to look for. */
export function BluetoothNotice({ problem }: { problem: Problem }): ReactNode {
  const { t } = useTranslation('connections');
  return (
    <button type="button" onClick={() => goTo('connections')}>
      <Signal icon={BluetoothOff} tone="warning">
        {t(`problem.${problem}`)}
      </Signal>
    </button>
  );
}
