import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { WatchedNeighbour } from '../../../core/api/monitor.ts';
import { Card } from '../Card.tsx';
import { Legend } from '../charts/Legend.tsx';
import { Mark, type Shape } from '../charts/Mark.tsx';
import { inRings } from '../charts/rings.ts';
import { isFlagged } from '../clock/standing.ts';

const SHAPES: Record<WatchedNeighbour['kind'], Shape> = {
  ble: 'circle',
  tcp: 'square',
  lan: 'square',
  virtual: 'hexagon',
};

/** This computer in the middle, and a spoke to each neighbour. */
export function NeighbourPicture({ neighbours }: { neighbours: WatchedNeighbour[] }): ReactNode {
  const { t } = useTranslation('monitor');
  const { spots, size } = inRings(neighbours.length);
  const kinds = [...new Set(neighbours.map(({ kind }) => kind))];
  return (
    <Card title={t('neighbours.picture')}>
      <svg
        className="mesh-picture"
        viewBox="-116 -116 232 232"
        role="img"
        aria-label={t('neighbours.pictureLabel', { count: neighbours.length })}
      >
        {neighbours.map(({ id, rates }, index) => (
          <line
            key={id}
            className="spoke"
            x2={spots[index]?.x}
            y2={spots[index]?.y}
            strokeWidth={(size / 12) * widthOf(rates.bytesIn + rates.bytesOut)}
          />
        ))}
        {neighbours.map((each, index) => (
          <Mark
            key={each.id}
            {...spots[index]}
            size={size}
            shape={SHAPES[each.kind]}
            look={isFlagged(each) ? 'flagged' : 'solid'}
            label={String(each.id)}
          />
        ))}
        <Mark shape="circle" look="own" size={14} label={t('us')} />
      </svg>
      <Legend
        entries={[
          ...kinds.map((kind) => ({
            label: t(`neighbours.kinds.${kind}`),
            mark: <Mark shape={SHAPES[kind]} look="solid" />,
          })),
          { label: t('neighbours.flagged'), mark: <Mark shape="circle" look="flagged" /> },
        ]}
      />
      <p className="hint">{t('neighbours.pictureNote')}</p>
    </Card>
  );
}

/** By powers of ten: links differ from a few bytes a second to megabytes. */
function widthOf(bytesPerSecond: number): number {
  return Math.max(Math.log10(bytesPerSecond) - 1, 0.6);
}
