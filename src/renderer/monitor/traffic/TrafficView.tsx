import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Counts, Sample, Snapshot } from '../../../core/api/monitor.ts';
import type { Span } from '../../../core/monitor/spans.ts';
import { useFormat } from '../../ui/format.ts';
import { Card } from '../Card.tsx';
import { Legend } from '../charts/Legend.tsx';
import { legendOf, perSecond, type Series, SeriesChart } from '../charts/SeriesChart.tsx';
import { SpanControls } from '../SpanControls.tsx';
import { useSeries } from '../state.ts';
import { Counters } from './Counters.tsx';

const OUTCOMES = ['new', 'duplicate', 'expired', 'dropped'] as const;

interface Chart {
  title: string;
  note?: string;
  series: Series[];
  least: number;
  format(value: number): string;
}

export function TrafficView({ snapshot: { traffic } }: { snapshot: Snapshot }): ReactNode {
  const { t } = useTranslation('monitor');
  const [span, setSpan] = useState<Span>(60);
  const samples = useSeries(span);
  const charts = useCharts(traffic, samples);
  return (
    <>
      <div className="board-lead">
        <p className="hint">{t('traffic.privacy')}</p>
        <SpanControls span={span} onChange={setSpan} />
      </div>
      <div className="chart-grid">
        {charts.map(({ note, ...chart }) => (
          <Card key={chart.title} title={chart.title} aside={note && <p className="hint">{note}</p>}>
            <SeriesChart {...chart} samples={samples} seconds={span} />
            <Legend entries={legendOf(chart.series)} />
          </Card>
        ))}
        {traffic.backlog === null && (
          <Card title={t('traffic.backlog')}>
            <p className="empty muted">{t('traffic.noBacklog')}</p>
          </Card>
        )}
      </div>
      <Counters traffic={traffic} samples={samples} span={span} />
    </>
  );
}

function useCharts({ rates, store, backlog }: Snapshot['traffic'], samples: Sample[]): Chart[] {
  const { t } = useTranslation('monitor');
  const { brief, bytes, percent } = useFormat();
  const sum = (of: (counts: Counts) => number): number =>
    samples.reduce((all, { counts }) => all + of(counts), 0);

  function inAndOut(kind: 'packets' | 'bytes', format: Chart['format'], least: number): Chart {
    const series = (
      [
        ['in', `${kind}In`],
        ['out', `${kind}Out`],
      ] as const
    ).map(([way, counter]) => ({
      label: t(`traffic.series.${way}`),
      valueOf: perSecond((counts) => counts[counter]),
      current: format(rates[counter]),
    }));
    return { title: t(`traffic.${kind}`), series, least, format };
  }

  const outcomes: Chart = {
    title: t('traffic.outcomes'),
    series: OUTCOMES.map((name) => ({
      label: t(`traffic.series.${name}`),
      valueOf: perSecond((counts) => counts[name]),
    })),
    least: 4,
    format: brief,
  };
  const efficiency: Chart = {
    title: t('traffic.efficiency'),
    note: t('traffic.payloadShare', { share: percent(sum(payload) / (sum(payload) + sum(overhead) || 1)) }),
    series: [
      { label: t('traffic.series.payload'), valueOf: perSecond(payload) },
      { label: t('traffic.series.overhead'), valueOf: perSecond(overhead) },
    ],
    least: 2000,
    format: bytes,
  };
  const fill: Chart = {
    title: t('traffic.store'),
    note: t('traffic.storeNote', {
      count: store.packets,
      share: percent(store.bytes / store.limitBytes),
      limit: store.limitBytes / 2 ** 20,
    }),
    series: [
      {
        label: t('traffic.series.held'),
        valueOf: (sample) => sample.storeBytes,
        current: bytes(store.bytes),
      },
    ],
    least: 20_000,
    format: bytes,
  };
  const waiting = (count: number): Chart => ({
    title: t('traffic.backlog'),
    note: t('traffic.backlogNote', { count }),
    series: [{ label: t('traffic.series.waiting'), valueOf: (sample) => sample.backlog }],
    least: 20,
    format: brief,
  });

  const packets = inAndOut('packets', brief, 4);
  // A relay has no slots.
  if (backlog !== null) {
    packets.series.push({ label: t('traffic.series.slots'), valueOf: perSecond(({ slots }) => slots) });
  }
  const flows = [packets, inAndOut('bytes', bytes, 2000)];
  return [...flows, outcomes, efficiency, fill, ...(backlog === null ? [] : [waiting(backlog)])];
}

function payload({ payloadIn, payloadOut }: Counts): number {
  return payloadIn + payloadOut;
}

/** A packet counts as payload when it is complete, which can be a sample later than its first bytes. */
function overhead(counts: Counts): number {
  return Math.max(counts.bytesIn + counts.bytesOut - payload(counts), 0);
}
