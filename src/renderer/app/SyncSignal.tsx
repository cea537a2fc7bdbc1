import { CircleCheck, Clock, RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Status } from '../../core/api/mesh.ts';
import { type Look, Signal } from '../ui/Signal.tsx';

const LOOKS: Record<Status['sync'], Look> = {
  alone: { icon: Clock },
  syncing: { icon: RefreshCw },
  inSync: { icon: CircleCheck, tone: 'good' },
};

export function SyncSignal({ sync }: { sync: Status['sync'] }): ReactNode {
  const { t } = useTranslation('app');
  return <Signal {...LOOKS[sync]}>{t(`sync.${sync}`)}</Signal>;
}
