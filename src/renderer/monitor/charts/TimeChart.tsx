/** The frame of every chart: seconds before the present across, one quantity up. */
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { CartesianGrid, ComposedChart, Tooltip, XAxis, YAxis } from 'recharts';
import type { ClockSample } from '../../../core/api/monitor.ts';
import { useFormat } from '../../ui/format.ts';
import { InTurn } from './InTurn.tsx';

/** The chart fills its box and never sizes it. recharts styles these parts inline, out of a stylesheet's reach. */
const FILL = { position: 'absolute', inset: 0 } as const;
const TOOLTIP = { background: 'var(--canvas)', borderColor: 'var(--outline)', borderRadius: 8 };
const TOOLTIP_ITEM = { color: 'var(--text)', padding: 0 };
const MARGIN = { top: 8, right: 18, bottom: 0, left: 0 };
/** Seconds between the ticks of the time axis; the first that gives at most five intervals is taken. */
const TICK_STEPS = [15, 60, 120, 300, 900];

/** A point has no values where the line must break. */
export type Point<Values> = { ago: number } & Partial<Values>;

export function pointsOf<Each extends ClockSample, Values>(
  samples: Each[],
  valuesOf: (sample: Each) => Values,
): Point<Values>[] {
  const now = samples.at(-1)?.time ?? 0;
  return samples.flatMap((sample) => {
    const point = { ago: (sample.time - now) / 1000, ...valuesOf(sample) };
    return sample.afterGap ? [{ ago: point.ago } as Point<Values>, point] : [point];
  });
}

interface Props<Values> {
  title: string;
  points: Point<Values>[];
  seconds: number;
  ticks: number[];
  formatTick(value: number): string;
  formatValue(value: number): string;
  children: ReactNode;
}

export function TimeChart<Values>({
  title,
  points,
  seconds,
  ticks,
  formatTick,
  formatValue,
  children,
}: Props<Values>): ReactNode {
  const { t } = useTranslation('monitor');
  const format = useFormat();
  const step = TICK_STEPS.find((each) => seconds / each <= 5) ?? seconds;
  const times = Array.from({ length: Math.floor(seconds / step) + 1 }, (_, index) => -index * step).reverse();
  const when = (ago: number): string => (ago === 0 ? t('now') : format.duration(ago * 1000));
  const describe = (value: unknown): string =>
    Array.isArray(value)
      ? t('clock.between', { from: formatValue(value[0]), to: formatValue(value[1]) })
      : formatValue(Number(value));
  return (
    <div className="plot" dir="ltr">
      <InTurn>
        <ComposedChart responsive style={FILL} data={points} margin={MARGIN} aria-label={title}>
          <CartesianGrid vertical={false} horizontalValues={ticks} />
          <XAxis
            dataKey="ago"
            type="number"
            domain={[-seconds, 0]}
            allowDataOverflow
            ticks={times}
            interval={0}
            tick={plainTick(when, 'middle', '0.8em')}
            tickLine={false}
            height={24}
          />
          <YAxis
            domain={[ticks[0] ?? 0, ticks.at(-1) ?? 1]}
            allowDataOverflow
            ticks={ticks}
            interval={0}
            tick={plainTick(formatTick, 'end', '0.35em')}
            tickLine={false}
            axisLine={false}
            width={62}
          />
          {children}
          <Tooltip
            separator=": "
            contentStyle={TOOLTIP}
            itemStyle={TOOLTIP_ITEM}
            isAnimationActive={false}
            formatter={describe}
            labelFormatter={(ago) => when(Number(ago))}
          />
        </ComposedChart>
      </InTurn>
    </div>
  );
}

interface Tick {
  x: number | string;
  y: number | string;
  payload: { value: number };
}

/** recharts' own label measures its words, which lays the whole page out again for each. */
function plainTick(
  format: (value: number) => string,
  anchor: 'middle' | 'end',
  dy: string,
): (tick: Tick) => ReactNode {
  return ({ x, y, payload }) => (
    <text x={x} y={y} dy={dy} textAnchor={anchor}>
      {format(payload.value)}
    </text>
  );
}
