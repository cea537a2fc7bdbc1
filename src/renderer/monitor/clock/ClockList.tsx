import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { WatchedNeighbour } from '../../../core/api/monitor.ts';
import { useFormat } from '../../ui/format.ts';
import { Signal } from '../../ui/Signal.tsx';
import { Card } from '../Card.tsx';
import { useGradually } from '../useGradually.ts';
import { isFlagged, STANDINGS, standingOf } from './standing.ts';

interface Props {
  neighbours: WatchedNeighbour[];
  /** The pointer is on this neighbour, or on none. */
  onPoint(id: number | undefined): void;
}

/** Every neighbour's clock, the flagged ones first. */
export function ClockList({ neighbours, onPoint }: Props): ReactNode {
  const { t } = useTranslation('monitor');
  const { offset } = useFormat();
  const listed = useGradually(neighbours.toSorted((a, b) => Number(isFlagged(b)) - Number(isFlagged(a))));
  return (
    <Card title={t('clock.list')}>
      {neighbours.length === 0 && <p className="muted">{t('clock.noClocks')}</p>}
      <ul className="clock-list" onPointerLeave={() => onPoint(undefined)}>
        {listed.map((neighbour) => {
          const { id, clockOffsetMs } = neighbour;
          const standing = standingOf(neighbour);
          return (
            <li key={id} data-flagged={isFlagged(neighbour)} onPointerEnter={() => onPoint(id)}>
              <b>{t('link', { id })}</b>
              <span>{clockOffsetMs === null ? t('none') : offset(clockOffsetMs)}</span>
              <Signal {...STANDINGS[standing]}>{t(`clock.standing.${standing}`)}</Signal>
            </li>
          );
        })}
      </ul>
    </Card>
  );
}
