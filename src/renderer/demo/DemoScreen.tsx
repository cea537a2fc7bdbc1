import './demo.css';
import { type ReactNode, useDeferredValue } from 'react';
import { useTranslation } from 'react-i18next';
import type { RunningDemo } from '../../core/api/demo.ts';
import type { ClockSample } from '../../core/api/monitor.ts';
import type { Result } from '../../core/api.ts';
import { IN_SYNC_MS } from '../../core/clock/mesh-clock.ts';
import { Card } from '../monitor/Card.tsx';
import { OffsetChart } from '../monitor/charts/OffsetChart.tsx';
import { useHistory } from '../monitor/state.ts';
import { call } from '../node/client.ts';
import { useStore } from '../state/store.ts';
import { useFormat } from '../ui/format.ts';
import { DemoControls } from './DemoControls.tsx';
import { MeshMap } from './MeshMap.tsx';
import { demo } from './state.ts';

function askClocks(): Promise<Result<ClockSample[]>> {
  return call('demoClocks', {});
}

export function DemoScreen(): ReactNode {
  const { t } = useTranslation('demo');
  const state = useDeferredValue(useStore(demo));
  const clocks = useHistory(askClocks);
  if (!state?.running) return null;
  return (
    <div className="board demo">
      <header>
        <h1 className="visually-hidden">{t('title')}</h1>
        <Verdict demo={state} />
        <p className="hint">{t('lead')}</p>
      </header>
      <DemoControls members={state.members} />
      <div className="board-row">
        <MeshMap demo={state} />
        <Card title={t('clocks')}>
          <OffsetChart title={t('clocks')} samples={clocks} />
        </Card>
      </div>
    </div>
  );
}

function Verdict({ demo: { members, spreadMs } }: { demo: RunningDemo }): ReactNode {
  const { t } = useTranslation('demo');
  const spread = useFormat().duration(spreadMs);

  function key(): 'alone' | 'split' | 'agreed' | 'apart' {
    if (members.length === 0) return 'alone';
    if (members.some(({ cutOff }) => cutOff)) return 'split';
    return spreadMs <= IN_SYNC_MS ? 'agreed' : 'apart';
  }

  return <p className="statement">{t(key(), { spread })}</p>;
}
