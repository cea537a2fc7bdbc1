import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Counts, Sample, Snapshot } from '../../../core/api/monitor.ts';
import type { Span } from '../../../core/monitor/spans.ts';
import english from '../../locales/en/monitor.json';
import { useFormat } from '../../ui/format.ts';
import { Card } from '../Card.tsx';
import { useWords } from '../words.ts';

interface Props {
  traffic: Snapshot['traffic'];
  samples: Sample[];
  span: Span;
}

interface Line {
  name: string;
  inSpan: number;
  total: number;
}

/** The exact figures behind the charts. */
export function Counters({ traffic: { totals, drops }, samples, span }: Props): ReactNode {
  const { t } = useTranslation('monitor');
  const words = useWords();
  const sum = (of: (sample: Sample) => number): number => samples.reduce((all, each) => all + of(each), 0);
  const counters = (Object.keys(totals) as (keyof Counts)[]).map((name) => ({
    name: t(`traffic.counts.${name}`),
    inSpan: sum((sample) => sample.counts[name]),
    total: totals[name],
  }));
  // Every reason is listed, even at zero, so that the table does not move under the reader.
  const reasons = Object.keys({ ...english.traffic.reasons, ...drops }).map((reason) => ({
    name: words('traffic.reasons', reason) ?? reason,
    inSpan: sum((sample) => sample.drops[reason] ?? 0),
    total: drops[reason] ?? 0,
  }));
  return (
    <div className="board-row halves">
      <Card title={t('traffic.counters')}>
        <Table heading={t('traffic.counter')} lines={counters} span={span} />
      </Card>
      <Card title={t('traffic.drops')}>
        <Table heading={t('traffic.reason')} lines={reasons} span={span} />
      </Card>
    </div>
  );
}

function Table({ heading, lines, span }: { heading: string; lines: Line[]; span: Span }): ReactNode {
  const { t } = useTranslation('monitor');
  const { count, duration } = useFormat();
  return (
    <table className="table dense counters">
      <thead>
        <tr>
          <th scope="col">{heading}</th>
          <th scope="col">{t('traffic.inSpan', { duration: duration(span * 1000) })}</th>
          <th scope="col">{t('traffic.sinceStart')}</th>
        </tr>
      </thead>
      <tbody>
        {lines.map(({ name, inSpan, total }) => (
          <tr key={name}>
            <td>{name}</td>
            <td>{count(inSpan)}</td>
            <td>{count(total)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
