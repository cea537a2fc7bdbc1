/** A few quantities of the samples over time. They differ in stroke as well as in colour. */
import { memo, type ReactNode } from 'react';
import { Area } from 'recharts';
import type { Sample } from '../../../core/api/monitor.ts';
import type { LegendEntry } from './Legend.tsx';
import { pointsOf, TimeChart } from './TimeChart.tsx';
import { ticksBetween } from './ticks.ts';

export interface Series {
  label: string;
  valueOf(sample: Sample): number;
  /** Its latest figure, for the legend. */
  current?: string;
}

interface Props {
  title: string;
  samples: Sample[];
  seconds: number;
  series: Series[];
  /** The axis reaches at least this high, so that a trickle does not look like a flood. */
  least: number;
  format(value: number): string;
}

function Chart({ title, samples, seconds, series, least, format }: Props): ReactNode {
  const points = pointsOf(samples, (sample) => ({ values: series.map((each) => each.valueOf(sample)) }));
  const ticks = ticksBetween(0, Math.max(least, ...points.flatMap(({ values }) => values ?? [])), 3);
  // Lines that lie on the axis would only hide the first one there.
  const isDrawn = (index: number): boolean => index === 0 || points.some(({ values }) => values?.[index]);
  return (
    <TimeChart
      title={title}
      points={points}
      seconds={seconds}
      ticks={ticks}
      formatTick={format}
      formatValue={format}
    >
      {series.map(
        ({ label }, index) =>
          isDrawn(index) && (
            <Area
              key={label}
              className={`series-${index}`}
              name={label}
              dataKey={`values.${index}`}
              type="monotoneX"
              activeDot={false}
              isAnimationActive={false}
            />
          ),
      )}
    </TimeChart>
  );
}

/** The snapshot and the samples arrive apart, and only the samples are worth drawing again for. */
export const SeriesChart = memo(Chart, (a, b) => a.samples === b.samples && a.title === b.title);

export function legendOf(series: Series[]): LegendEntry[] {
  return series.map(({ label, current }, index) => ({
    label,
    value: current,
    mark: <path className={`series-${index} stroke`} d="M-10 0h20" />,
  }));
}

/** A count of one sample, as a rate. */
export function perSecond(countOf: (counts: Sample['counts']) => number): Series['valueOf'] {
  return ({ counts, durationMs }) => (1000 * countOf(counts)) / Math.max(durationMs, 1);
}
