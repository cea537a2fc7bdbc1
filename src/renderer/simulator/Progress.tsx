import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Simulation } from '../../core/api/simulator.ts';
import { inUsersWords } from '../node/refusal.ts';
import { useCommand } from '../node/useCommand.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';

export function Progress({ simulation }: { simulation: Simulation }): ReactNode {
  const { t } = useTranslation('simulator');
  const cancel = useCommand('cancelSimulation');
  const { state, seconds, duration, failure } = simulation;
  if (state === 'idle') return null;
  return (
    <div className="sim-progress">
      <div className="sim-bar">
        <strong role="status">{t(`progress.${state}`)}</strong>
        <progress aria-label={t('progress.label')} value={seconds} max={Math.max(duration, 1)} />
        {duration > 0 && <span className="sim-number">{t('progress.of', { seconds, duration })}</span>}
        <Button icon={X} disabled={state !== 'running'} onClick={() => cancel.run({})}>
          {t('scenario.cancel')}
        </Button>
      </div>
      <ErrorText error={failure ? inUsersWords(failure.code, failure.error) : cancel.error} />
    </div>
  );
}
