import { CircleCheck, UsersRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { goTo, sharedDialog } from '../state/navigation.ts';
import { status } from '../state/status.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';
import { Signal } from '../ui/Signal.tsx';

const STEPS = ['card', 'contacts', 'connections'] as const;

/** What a newcomer sees in place of an empty list. */
export function FirstSteps(): ReactNode {
  const { t } = useTranslation(['chat', 'groups']);
  const inReach = Boolean(useStore(status)?.neighbours.length);
  return (
    <div className="first-steps stack">
      <h1>{t('start.title')}</h1>
      <ol className="stack">
        {STEPS.map((step) => (
          <li key={step} className="panel">
            <div>
              <h2>{t(`start.${step}.title`)}</h2>
              <p className="muted">{t(`start.${step}.text`)}</p>
            </div>
            {step === 'connections' && inReach ? (
              <Signal icon={CircleCheck} tone="good">
                {t('start.done')}
              </Signal>
            ) : (
              <Button onClick={() => goTo(step)}>{t(`start.${step}.action`)}</Button>
            )}
          </li>
        ))}
      </ol>
      <Button look="quiet" icon={UsersRound} onClick={() => sharedDialog.set('newGroup')}>
        {t('groups:create.title')}
      </Button>
    </div>
  );
}
