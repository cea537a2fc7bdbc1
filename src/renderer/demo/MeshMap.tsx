/** Every node of the demo and every link. A node fills in as its clock agrees with ours. */
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Member, RunningDemo } from '../../core/api/demo.ts';
import { IN_SYNC_MS } from '../../core/clock/mesh-clock.ts';
import { Card } from '../monitor/Card.tsx';
import { Legend } from '../monitor/charts/Legend.tsx';
import { Mark, type Shape } from '../monitor/charts/Mark.tsx';
import { inRings, REACH, type Spot } from '../monitor/charts/rings.ts';

const SHAPES: Record<Member['role'], Shape> = { relay: 'circle', talker: 'square', liar: 'triangle' };
/** The side of the square that one half of a split mesh takes. */
const ISLAND = 2 * REACH + 36;

export function MeshMap({ demo: { members, links } }: { demo: RunningDemo }): ReactNode {
  const { t } = useTranslation(['demo', 'monitor']);
  const near = members.filter(({ cutOff }) => !cutOff);
  const far = members.filter(({ cutOff }) => cutOff);
  const places = new Map([...place(near, 0), ...place(far, ISLAND)]);
  const at = (id: number): string => `${places.get(id)?.x} ${places.get(id)?.y}`;
  const label = t('meshLabel', { agreeing: members.filter(agrees).length, total: members.length });
  return (
    <Card title={t('mesh')}>
      <svg
        className="mesh-picture"
        viewBox={`${-ISLAND / 2} ${-ISLAND / 2} ${far.length > 0 ? 2 * ISLAND : ISLAND} ${ISLAND}`}
        role="img"
        aria-label={label}
      >
        <g strokeWidth={Math.min(0.8, 2.5 / Math.sqrt(members.length || 1))}>
          <path className="mesh-links" d={links.map(([a, b]) => `M${at(a)}L${at(b)}`).join('')} />
          <path className="spoke" d={near.map(({ id }) => `M0 0L${at(id)}`).join('')} />
        </g>
        {members.map((member) => (
          <Mark
            key={member.id}
            {...places.get(member.id)}
            shape={SHAPES[member.role]}
            look={member.role === 'liar' ? 'flagged' : agrees(member) ? 'solid' : 'hollow'}
            label={String(member.id)}
          />
        ))}
        <Mark shape="circle" look="own" size={14} label={t('monitor:us')} />
      </svg>
      <Legend
        entries={[
          { label: t('legend.inSync'), mark: <Mark shape="circle" look="solid" /> },
          { label: t('legend.apart'), mark: <Mark shape="circle" look="hollow" /> },
          { label: t('legend.talker'), mark: <Mark shape="square" look="solid" /> },
          { label: t('legend.liar'), mark: <Mark shape="triangle" look="flagged" /> },
        ]}
      />
    </Card>
  );
}

function agrees({ role, offsetMs }: Member): boolean {
  return role !== 'liar' && Math.abs(offsetMs) <= IN_SYNC_MS;
}

function place(members: Member[], centre: number): [number, Spot & { size: number }][] {
  const { spots, size } = inRings(members.length);
  return spots.map(({ x, y }, index) => [members[index]?.id ?? 0, { x: x + centre, y, size }]);
}
