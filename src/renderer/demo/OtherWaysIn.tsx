import './demo.css';
import { MonitorPlay, RadioTower } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useCommand } from '../node/useCommand.ts';
import { profile } from '../state/profile.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { demo } from './state.ts';

/** Under the first-run form: the two ways to use FoSAM that need no identity. */
export function OtherWaysIn(): ReactNode {
  const { t } = useTranslation('demo');
  const trying = useCommand('startDemo');
  const relaying = useCommand('setRelayMode');
  const hasIdentity = useStore(profile)?.phase !== 'new';
  if (useStore(demo)?.running || hasIdentity) return null;
  return (
    <div className="other-ways">
      <Button icon={MonitorPlay} title={t('ways.tryMeaning')} onClick={() => trying.busy || trying.run({})}>
        <span aria-live="polite">{t(trying.busy ? 'ways.starting' : 'ways.try')}</span>
      </Button>
      <Button
        icon={RadioTower}
        title={t('ways.relayMeaning')}
        disabled={trying.busy}
        onClick={() => relaying.run({ on: true })}
      >
        {t('ways.relay')}
      </Button>
      <ErrorText error={trying.error ?? relaying.error} />
    </div>
  );
}
