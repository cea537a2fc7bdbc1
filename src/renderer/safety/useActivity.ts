import { useEffect } from 'react';
import { call } from '../node/client.ts';

const SIGNS_OF_LIFE = ['keydown', 'pointerdown', 'pointermove', 'wheel'];
const REPORT_MS = 5_000;

/** Tells the node that someone is there. The node keeps the time, so it locks even if this window has gone. */
export function useActivity(isOpen: boolean): void {
  useEffect(() => {
    if (!isOpen) return;
    let reportedAt = 0;
    function report(): void {
      if (Math.abs(Date.now() - reportedAt) < REPORT_MS) return;
      reportedAt = Date.now();
      void call('activity', {});
    }
    const listening = new AbortController();
    for (const sign of SIGNS_OF_LIFE)
      window.addEventListener(sign, report, { signal: listening.signal, passive: true });
    report();
    return () => listening.abort();
  }, [isOpen]);
}
