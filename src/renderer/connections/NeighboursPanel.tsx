import { CircleCheck, Ellipsis, Snowflake, TriangleAlert, Unlink } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Neighbour } from '../../core/api/mesh.ts';
import { status } from '../state/status.ts';
import { useStore } from '../state/store.ts';
import { Empty } from '../ui/Empty.tsx';
import { useFormat } from '../ui/format.ts';
import { Panel } from '../ui/Panel.tsx';
import { type Look, Signal } from '../ui/Signal.tsx';

const COLUMNS = ['address', 'link', 'age', 'offset', 'vote'] as const;

const LOOKS: Record<Neighbour['clock'], Look> = {
  unknown: { icon: Ellipsis },
  voting: { icon: CircleCheck, tone: 'good' },
  tooFar: { icon: TriangleAlert, tone: 'warning' },
  frozen: { icon: Snowflake, tone: 'warning' },
};

export function NeighboursPanel(): ReactNode {
  const { t } = useTranslation('connections');
  const neighbours = useStore(status)?.neighbours;
  if (!neighbours) return null;
  return (
    <Panel title={t('neighbours.title')}>
      {neighbours.length === 0 ? (
        <Empty icon={Unlink} title={t('neighbours.none')}>
          {t('neighbours.noneText')}
        </Empty>
      ) : (
        <table className="table">
          <thead>
            <tr>
              {COLUMNS.map((column) => (
                <th key={column} scope="col">
                  {t(`neighbours.${column}`)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {neighbours.map((neighbour) => (
              <NeighbourRow key={neighbour.id} neighbour={neighbour} />
            ))}
          </tbody>
        </table>
      )}
    </Panel>
  );
}

function NeighbourRow({ neighbour }: { neighbour: Neighbour }): ReactNode {
  const { t } = useTranslation('connections');
  const format = useFormat();
  const { address, kind, ageMs, clockOffsetMs, clock } = neighbour;
  return (
    <tr>
      <td>
        <code dir="ltr">{address}</code>
      </td>
      <td>{t(`neighbours.kind.${kind}`)}</td>
      <td>{format.duration(ageMs)}</td>
      <td>{clockOffsetMs !== null && format.offset(clockOffsetMs)}</td>
      <td>
        <Signal {...LOOKS[clock]}>{t(`neighbours.clock.${clock}`)}</Signal>
      </td>
    </tr>
  );
}
