import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { CartesianGrid, Line, LineChart, ReferenceLine, ResponsiveContainer, XAxis, YAxis } from 'recharts';
import { QUORUM, type View } from '../../core/api/simulator.ts';
import { Panel } from '../ui/Panel.tsx';
import { formatSeconds, formatShare } from './format.ts';

const LOOKS = {
  median: { stroke: 'var(--accent)', strokeWidth: 2.5 },
  paper: { stroke: 'var(--text)', strokeWidth: 2, strokeDasharray: '6 4' },
};
const AXIS = { stroke: 'var(--outline)', tick: { fill: 'var(--muted)', fontSize: 12 } };

export function AgreementChart({ views, duration }: { views: View[]; duration: number }): ReactNode {
  const { t, i18n } = useTranslation('simulator');
  return (
    <Panel title={t('chart.title')}>
      <div className="sim-chart" dir="ltr" role="img" aria-label={t('chart.summary')}>
        <ResponsiveContainer height={200}>
          <LineChart accessibilityLayer={false} margin={{ top: 8, right: 28 }}>
            <CartesianGrid stroke="var(--line)" vertical={false} />
            <XAxis
              {...AXIS}
              type="number"
              dataKey="seconds"
              domain={[0, duration]}
              tickFormatter={(seconds: number) => formatSeconds(seconds, i18n.language)}
            />
            <YAxis
              {...AXIS}
              width={48}
              domain={[0, 1]}
              tickFormatter={(share: number) => formatShare(share, i18n.language)}
            />
            <ReferenceLine
              y={QUORUM}
              stroke="var(--outline)"
              strokeDasharray="2 3"
              label={{ ...AXIS.tick, value: t('chart.quorum'), position: 'insideTopRight' }}
            />
            {views.map(({ vote, agreement }) => (
              <Line
                key={vote}
                {...LOOKS[vote]}
                data={agreement}
                dataKey="share"
                dot={false}
                activeDot={false}
                isAnimationActive={false}
              />
            ))}
          </LineChart>
        </ResponsiveContainer>
      </div>
      <ul className="sim-legend" aria-label={t('legend.label')}>
        {views.map(({ vote }) => (
          <li key={vote}>
            <svg viewBox="0 0 18 18" aria-hidden>
              <path d="M0 9h18" {...LOOKS[vote]} />
            </svg>
            {t(`rules.${vote}`)}
          </li>
        ))}
      </ul>
    </Panel>
  );
}
