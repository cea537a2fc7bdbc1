/** What a relay needs on whichever screen it is left: a warning of a low battery, and no sleep. */
import { type ReactNode, useEffect } from 'react';
import { useTranslation } from 'react-i18next';
import { monitor } from '../monitor/state.ts';
import { settings } from '../state/settings.ts';
import { useStore } from '../state/store.ts';
import { Banner } from '../ui/Banner.tsx';
import { useFormat } from '../ui/format.ts';

export function RelayCare(): ReactNode {
  const { t } = useTranslation('relay');
  const { percent } = useFormat();
  const battery = useStore(monitor)?.battery;
  // The desktop app keeps the machine awake itself, even with its window closed.
  useWakeLock(useStore(settings)?.keepAwake === true && !window.fosam);
  return battery?.low && <Banner>{t('lowBattery', { level: percent(battery.percent / 100) })}</Banner>;
}

/** A browser lets go of the lock whenever the tab is hidden, and may refuse it to save its battery. */
function useWakeLock(wanted: boolean): void {
  useEffect(() => {
    if (!wanted || !('wakeLock' in navigator)) return;
    let lock: Promise<WakeLockSentinel | undefined> | undefined;
    function request(): void {
      if (!document.hidden) lock = navigator.wakeLock.request().catch(() => undefined);
    }
    request();
    document.addEventListener('visibilitychange', request);
    return () => {
      document.removeEventListener('visibilitychange', request);
      void lock?.then((held) => held?.release());
    };
  }, [wanted]);
}
