import { Unlink } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Snapshot } from '../../../core/api/monitor.ts';
import { Empty } from '../../ui/Empty.tsx';
import { InTurn } from '../charts/InTurn.tsx';
import { NeighbourPicture } from './NeighbourPicture.tsx';
import { NeighbourTable } from './NeighbourTable.tsx';

export function NeighboursView({ snapshot: { neighbours } }: { snapshot: Snapshot }): ReactNode {
  const { t } = useTranslation('monitor');
  if (neighbours.length === 0) {
    return (
      <Empty icon={Unlink} title={t('neighbours.noneTitle')}>
        {t('neighbours.noneText')}
      </Empty>
    );
  }
  return (
    <div className="board-row neighbours">
      <NeighbourPicture neighbours={neighbours} />
      <InTurn>
        <NeighbourTable neighbours={neighbours} />
      </InTurn>
    </div>
  );
}
