/** Clocks over time: ours in bold, with the band that counts as in sync, and the others closing in on it. */
import { memo, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Area, Line, useXAxisScale, useYAxisScale } from 'recharts';
import type { ClockSample } from '../../../core/api/monitor.ts';
import { IN_SYNC_MS } from '../../../core/clock/mesh-clock.ts';
import { useFormat } from '../../ui/format.ts';
import { Legend } from './Legend.tsx';
import { type Point, pointsOf, TimeChart } from './TimeChart.tsx';
import { ticksBetween } from './ticks.ts';

/** The axis grows with the history, so that the first votes fill the chart. */
const LEAST_SECONDS = 30;

interface Clocks {
  own: number;
  band: number[];
  range: number[] | undefined;
  others: ClockSample['offsetsMs'];
}

interface Props {
  title: string;
  samples: ClockSample[];
  /** The id of the clock to draw on top of the others. */
  highlighted?: number | undefined;
}

export const OffsetChart = memo(({ title, samples, highlighted }: Props): ReactNode => {
  const { t } = useTranslation('monitor');
  const { offset } = useFormat();
  const points = pointsOf(fromFirstMeeting(samples), clocksOf);
  const extremes = points.flatMap(({ band = [], range = [] }) => [...band, ...range]);
  const [low, high] = extremes.length > 0 ? [Math.min(...extremes), Math.max(...extremes)] : [0, 0];
  const age = -(points[0]?.ago ?? 0);
  return (
    <>
      <TimeChart
        title={title}
        // recharts walks through all the data that it is given, and the neighbours' is nearly all of it.
        points={points.map(({ ago, own, band, range }) => ({ ago, own, band, range }))}
        seconds={Math.max(age, LEAST_SECONDS)}
        ticks={ticksBetween(low - IN_SYNC_MS, high + IN_SYNC_MS, 5)}
        formatTick={offset}
        formatValue={offset}
      >
        <Traces points={points} highlighted={highlighted} />
        <Area className="sync-band" dataKey="band" tooltipType="none" {...STILL} />
        <Area className="unseen" dataKey="range" name={t('clock.range')} {...STILL} />
        <Line className="own-clock" dataKey="own" name={t('clock.legend.own')} dot={false} {...STILL} />
      </TimeChart>
      <Legend
        note={t('clock.baseline')}
        entries={[
          { label: t('clock.legend.own'), mark: <path className="own-clock stroke" d="M-10 0h20" /> },
          { label: t('clock.legend.others'), mark: <path className="trace" d="M-10 0h20" /> },
          { label: t('clock.legend.band'), mark: <path className="sync-band fill" d="M-10-6h20v12h-20z" /> },
        ]}
      />
    </>
  );
});

const STILL = { type: 'bumpX', activeDot: false, isAnimationActive: false } as const;

/** The time alone before the first neighbour is a level line that tells nothing. */
function fromFirstMeeting(samples: ClockSample[]): ClockSample[] {
  const met = samples.findIndex(({ offsetsMs }) => Object.keys(offsetsMs).length > 0);
  return samples.slice(Math.max(met - 1, 0));
}

function clocksOf({ ownOffsetMs: own, offsetsMs: others }: ClockSample): Clocks {
  const offsets = Object.values(others);
  const range = offsets.length > 0 ? [Math.min(...offsets), Math.max(...offsets)] : undefined;
  return { own, others, range, band: [own - IN_SYNC_MS, own + IN_SYNC_MS] };
}

/** Bare paths on the chart's scales: a hundred `<Line>`s would each register with its store on every update. */
function Traces({
  points,
  highlighted,
}: { points: Point<Clocks>[] } & Pick<Props, 'highlighted'>): ReactNode {
  const [x, y] = [useXAxisScale(), useYAxisScale()];
  if (!x || !y) return null;
  const xs = points.map(({ ago }) => Math.round(x(ago) ?? 0));
  const ids = Object.keys(Object.assign({}, ...points.map(({ others }) => others)));
  // The scale is linear, and too slow to ask twelve thousand times.
  const [atZero = 0, atOne = 0] = [y(0), y(1)];
  const heightOf = (offset: number | undefined): number | undefined =>
    offset === undefined ? undefined : Math.round(atZero + offset * (atOne - atZero));
  return ids.map((id) => {
    const ys = points.map(({ others }) => heightOf(others?.[id]));
    return (
      <path
        key={id}
        className={Number(id) === highlighted ? 'trace highlighted' : 'trace'}
        d={pathOf(xs, ys)}
      />
    );
  });
}

/** Clocks mostly stand level, and a level run is one segment however many samples it has. */
function pathOf(xs: number[], ys: (number | undefined)[]): string {
  const segments = xs.map((x, index) => {
    const [before, y, after] = [ys[index - 1], ys[index], ys[index + 1]];
    if (y === undefined) return '';
    if (before === undefined) return `M${x} ${y}`;
    if (y === before) return y === after ? '' : `H${x}`;
    const middle = (x + (xs[index - 1] ?? x)) / 2;
    return `C${middle} ${before} ${middle} ${y} ${x} ${y}`;
  });
  return segments.join('');
}
