import { RotateCcw } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Simulation } from '../../core/api/simulator.ts';
import { Button } from '../ui/Button.tsx';
import { Choice } from '../ui/Choice.tsx';
import { Panel } from '../ui/Panel.tsx';
import { AgreementChart } from './AgreementChart.tsx';
import { CrowdMap } from './CrowdMap.tsx';
import { FigureList } from './FigureList.tsx';
import { formatSeconds } from './format.ts';
import { Legend } from './Legend.tsx';
import { REPLAY_STEPS, useReplay } from './useReplay.ts';

const SHOWS = ['clocks', 'message'] as const;

export function Results({ simulation }: { simulation: Simulation }): ReactNode {
  const { t, i18n } = useTranslation('simulator');
  const { views, state, duration, toScale } = simulation;
  const [show, setShow] = useState<(typeof SHOWS)[number]>('clocks');
  const dots = views.flatMap((view) => view.dots);
  const lastMs = Math.max(0, ...dots.map(({ reachedMs }) => reachedMs ?? 0));
  const following = show === 'message' && dots.some(({ reachedMs }) => reachedMs !== null);
  const replay = useReplay(following);
  const atMs = (lastMs * replay.step) / REPLAY_STEPS;
  const showing = show === 'clocks' ? show : { atMs };
  const elapsed = formatSeconds(atMs / 1000, i18n.language, 2);

  return (
    <>
      <div className="sim-bar">
        <Choice
          legend={t('show.legend')}
          options={SHOWS}
          labelOf={(each) => t(`show.${each}`)}
          value={show}
          onChange={(each) => setShow(each)}
        />
        <Legend dots={dots} showing={showing} />
      </div>
      {show === 'message' && !following && <p className="muted">{t('spread.waiting')}</p>}
      {following && (
        <div className="sim-bar">
          <label className="sim-slider">
            {t('spread.slider')}
            <input
              type="range"
              max={REPLAY_STEPS}
              value={replay.step}
              aria-valuetext={elapsed}
              onChange={(event) => replay.seek(event.target.valueAsNumber)}
            />
          </label>
          <span className="sim-number">{elapsed}</span>
          <Button icon={RotateCcw} onClick={replay.restart}>
            {t('spread.replay')}
          </Button>
        </div>
      )}
      <div className="sim-views">
        {views.map((view) => (
          <Panel key={view.vote} title={t(`rules.${view.vote}`)}>
            <CrowdMap dots={view.dots} showing={showing} toScale={toScale} />
            <FigureList figures={view.figures} finished={state === 'finished'} />
          </Panel>
        ))}
      </div>
      <AgreementChart views={views} duration={duration} />
    </>
  );
}
