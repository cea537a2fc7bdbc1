import { Clock } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { LONG_WAIT_MS } from '../../core/clock/epoch.ts';
import { useCommand } from '../node/useCommand.ts';
import { profile } from '../state/profile.ts';
import { status } from '../state/status.ts';
import { useStore } from '../state/store.ts';
import { Banner } from '../ui/Banner.tsx';
import { Button } from '../ui/Button.tsx';
import { useFormat } from '../ui/format.ts';
import { ReplaceKeyButton } from './ReplaceKey.tsx';

/** A screen reader repeats a banner whenever it changes, so the wait is never given in seconds. */
const MINUTE_MS = 60_000;

/** What is wrong with the time or the keys, and what to do about it. */
export function SafetyBanners(): ReactNode {
  const { t } = useTranslation('safety');
  const mesh = useStore(status);
  const me = useStore(profile);
  const { duration } = useFormat();
  if (!mesh) return null;
  const doubt = me?.phase === 'open' ? me.dateInDoubt : null;
  return (
    <>
      {mesh.ownClockSuspect && <Banner>{t('clockSuspect')}</Banner>}
      {mesh.clocksDifferMs !== null && (
        <Banner icon={Clock} tone="neutral">
          {t('clocksDiffer', { apart: duration(Math.abs(mesh.clocksDifferMs)) })}
        </Banner>
      )}
      {mesh.keysAhead && (
        <Banner action={mesh.keysAheadMs > LONG_WAIT_MS && <ReplaceKeyButton />}>
          {t('keysAhead', { wait: duration(Math.max(mesh.keysAheadMs, MINUTE_MS)) })}
        </Banner>
      )}
      {me?.phase === 'open' && me.cardSuperseded && (
        <Banner action={<ReplaceKeyButton />}>{t('cardSuperseded')}</Banner>
      )}
      {doubt && <DateQuestion today={mesh.meshTime - mesh.clockOffsetMs} lastSeen={doubt.lastSeen} />}
    </>
  );
}

function DateQuestion({ today, lastSeen }: { today: number; lastSeen: number }): ReactNode {
  const { t, i18n } = useTranslation('safety');
  const confirm = useCommand('confirmDate');
  const date = (time: number): string =>
    new Date(time).toLocaleDateString(i18n.language, { dateStyle: 'full' });
  return (
    <Banner action={<Button onClick={() => confirm.run({})}>{t('date.confirm')}</Button>}>
      {confirm.error ?? t('date.question', { today: date(today), last: date(lastSeen) })}
    </Banner>
  );
}
