import './simulator.css';
import { FlaskConical } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from '../state/store.ts';
import { Empty } from '../ui/Empty.tsx';
import { Page } from '../ui/Page.tsx';
import { Progress } from './Progress.tsx';
import { Results } from './Results.tsx';
import { ScenarioForm } from './ScenarioForm.tsx';
import { simulation } from './simulation.ts';

export function SimulatorScreen(): ReactNode {
  const { t } = useTranslation('simulator');
  const current = useStore(simulation);
  const [started, setStarted] = useState(0);
  const outcome = useRef<HTMLDivElement>(null);
  const pictured = current !== null && current.views.length > 0;

  // In a small window the form fills the view. There is more to scroll to once the first picture has come.
  // biome-ignore lint/correctness/useExhaustiveDependencies: `pictured` is the trigger
  useEffect(() => {
    if (started > 0) outcome.current?.scrollIntoView({ block: 'start' });
  }, [started, pictured]);

  return (
    <Page title={t('title')} lead={t('lead')}>
      <ScenarioForm onStarted={() => setStarted(started + 1)} />
      <div className="stack sim-outcome" ref={outcome}>
        {current?.state === 'idle' && (
          <Empty icon={FlaskConical} title={t('empty.title')}>
            {t('empty.text')}
          </Empty>
        )}
        {current && <Progress simulation={current} />}
        {pictured && <Results simulation={current} />}
      </div>
    </Page>
  );
}
