import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Snapshot, WatchedNeighbour } from '../../../core/api/monitor.ts';
import type { Settings } from '../../../core/api/settings.ts';
import { SPANS, type Span } from '../../../core/monitor/spans.ts';
import { act } from '../../node/act.ts';
import { settings } from '../../state/settings.ts';
import { useStore } from '../../state/store.ts';
import { Choice } from '../../ui/Choice.tsx';
import { useFormat } from '../../ui/format.ts';
import { Card } from '../Card.tsx';
import { Caution } from '../Caution.tsx';
import { OffsetChart } from '../charts/OffsetChart.tsx';
import { SpanControls } from '../SpanControls.tsx';
import { useSeries } from '../state.ts';
import { useWords } from '../words.ts';
import { ClockList } from './ClockList.tsx';
import { EarlierVotes } from './EarlierVotes.tsx';
import { LatestVote } from './LatestVote.tsx';

/** More names than this would drown the remedy; the list below flags them all. */
const MAX_NAMED = 5;

export function ClockView({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const { t } = useTranslation('monitor');
  const [span, setSpan] = useState<Span>(600);
  const [highlighted, setHighlighted] = useState<number>();
  // While all of the history fits a shorter span, that one shows it in finer steps.
  const samples = useSeries(SPANS.find((each) => each < span && snapshot.uptimeMs < each * 1000) ?? span);
  const [latest, ...earlier] = snapshot.clock.votes;
  return (
    <>
      <div className="board-lead">
        <ClockState snapshot={snapshot} />
        <RuleChoice clock={snapshot.clock} />
      </div>
      <SplitCaution neighbours={snapshot.neighbours.filter(({ split }) => split)} />
      <div className="board-row main-row">
        <Card title={t('clock.chart')} aside={<SpanControls span={span} onChange={setSpan} />}>
          <OffsetChart title={t('clock.chart')} samples={samples} highlighted={highlighted} />
        </Card>
        <LatestVote vote={latest} />
      </div>
      <div className="board-row halves">
        <ClockList neighbours={snapshot.neighbours} onPoint={setHighlighted} />
        <EarlierVotes votes={earlier} />
      </div>
    </>
  );
}

function ClockState({ snapshot: { clock, neighbours } }: { snapshot: Snapshot }): ReactNode {
  const { t } = useTranslation('monitor');
  const { duration, offset } = useFormat();

  function sentence(): string {
    if (clock.sync === 'alone') return t('clock.alone');
    if (clock.sync === 'inSync') {
      return clock.tookMs ? t('clock.inSync', { took: duration(clock.tookMs) }) : t('clock.inSyncAtOnce');
    }
    if (!neighbours.some((each) => each.clock === 'voting')) return t('clock.noVoters');
    return t('clock.syncing', { duration: duration(clock.forMs) });
  }

  return (
    <div>
      <p className="statement">{sentence()}</p>
      <p className="hint">{t('clock.offset', { offset: offset(clock.offsetMs) })}</p>
    </div>
  );
}

function RuleChoice({ clock }: { clock: Snapshot['clock'] }): ReactNode {
  const { t } = useTranslation('monitor');
  const words = useWords();
  // The setting changes at once; the snapshot would trail it by up to a second.
  const rule = useStore(settings)?.voteRule ?? clock.rule;
  return (
    <div title={words('clock.ruleMeanings', rule)}>
      <Choice
        legend={t('clock.rule')}
        options={clock.rules}
        labelOf={(each) => words('clock.rules', each) ?? each}
        value={rule}
        onChange={(each) => act('configure', { voteRule: each as Settings['voteRule'] })}
      />
    </div>
  );
}

function SplitCaution({ neighbours }: { neighbours: WatchedNeighbour[] }): ReactNode {
  const { t } = useTranslation('monitor');
  const { list } = useFormat();
  if (neighbours.length === 0) return null;
  const named = neighbours.slice(0, MAX_NAMED).map(({ id }) => t('link', { id }));
  return (
    <Caution title={t('clock.split.title')}>
      <p>{t('clock.split.who', { count: named.length, links: list(named) })}</p>
      <p>{t('clock.split.remedy')}</p>
    </Caution>
  );
}
