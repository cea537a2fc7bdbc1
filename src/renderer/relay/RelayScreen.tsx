import './relay.css';
import { BatteryMedium, PlugZap, RadioTower } from 'lucide-react';
import { type ReactNode, useDeferredValue } from 'react';
import { useTranslation } from 'react-i18next';
import type { Snapshot } from '../../core/api/monitor.ts';
import { Legend } from '../monitor/charts/Legend.tsx';
import { legendOf, perSecond, SeriesChart } from '../monitor/charts/SeriesChart.tsx';
import { Figure } from '../monitor/Figure.tsx';
import { monitor, useSeries } from '../monitor/state.ts';
import { useStore } from '../state/store.ts';
import { useFormat } from '../ui/format.ts';
import { Signal } from '../ui/Signal.tsx';
import { RelayControls } from './RelayControls.tsx';

const SPAN = 60;
/** Beyond this a count no longer fits its box, and is rounded. */
const LARGEST_EXACT = 99_999;

function activityOf(snapshot: Snapshot | null): 'unknown' | 'waiting' | 'relaying' {
  if (!snapshot) return 'unknown';
  return snapshot.neighbours.length > 0 ? 'relaying' : 'waiting';
}

/** Large enough to read from across a table. */
export function RelayScreen(): ReactNode {
  const { t } = useTranslation('relay');
  const snapshot = useDeferredValue(useStore(monitor));
  const activity = activityOf(snapshot);
  return (
    <div className="board relay" data-activity={activity}>
      <header>
        <RadioTower aria-hidden />
        <div>
          <h1>{t(activity)}</h1>
          <p>{t('lead')}</p>
        </div>
      </header>
      {snapshot && (
        <>
          <Figures snapshot={snapshot} />
          <Pulse snapshot={snapshot} />
          <RelayControls />
        </>
      )}
    </div>
  );
}

function Figures({ snapshot: { neighbours, traffic, clock } }: { snapshot: Snapshot }): ReactNode {
  const { t } = useTranslation(['relay', 'monitor']);
  const { brief, count } = useFormat();
  const { rates, totals } = traffic;
  return (
    <dl className="figures">
      <Figure name={t('neighbours')}>{count(neighbours.length)}</Figure>
      <Figure name={t('rate')}>{brief(rates.packetsIn + rates.packetsOut)}</Figure>
      <Figure name={t('passedOn')}>
        {(totals.packetsOut > LARGEST_EXACT ? brief : count)(totals.packetsOut)}
      </Figure>
      <Figure name={t('clock')}>
        <small>{t(`monitor:clock.state.${clock.sync}`)}</small>
      </Figure>
    </dl>
  );
}

function Pulse({ snapshot: { uptimeMs, battery } }: { snapshot: Snapshot }): ReactNode {
  const { t } = useTranslation(['relay', 'monitor']);
  const { brief, duration, percent } = useFormat();
  const samples = useSeries(SPAN);
  const series = [
    { label: t('monitor:traffic.series.in'), valueOf: perSecond(({ packetsIn }) => packetsIn) },
    { label: t('monitor:traffic.series.out'), valueOf: perSecond(({ packetsOut }) => packetsOut) },
  ];
  return (
    <div className="panel instrument pulse">
      <header>
        <b>{t('rate')}</b>
        <Legend entries={legendOf(series)} />
        <p className="hint">{t('uptime', { duration: duration(uptimeMs) })}</p>
        {battery && (
          <Signal
            icon={battery.discharging ? BatteryMedium : PlugZap}
            tone={battery.low ? 'warning' : 'neutral'}
          >
            {t(battery.discharging ? 'battery' : 'mains', { level: percent(battery.percent / 100) })}
          </Signal>
        )}
      </header>
      <SeriesChart
        title={t('rate')}
        samples={samples}
        seconds={SPAN}
        series={series}
        least={4}
        format={brief}
      />
    </div>
  );
}
