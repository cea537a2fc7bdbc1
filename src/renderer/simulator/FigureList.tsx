import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Figures } from '../../core/api/simulator.ts';
import { Signal } from '../ui/Signal.tsx';
import { formatSeconds, formatShare } from './format.ts';

export function FigureList({ figures, finished }: { figures: Figures; finished: boolean }): ReactNode {
  const { t, i18n } = useTranslation('simulator');
  const { language } = i18n;
  const { sent, delivered, syncSeconds, latencyP50Ms, overhead, crossingToAhead, crossingToBehind } = figures;
  const none = t(finished ? 'figures.none' : 'figures.notYet');
  const share = (value: number | null): string => (value === null ? none : formatShare(value, language));
  const rows: [label: string, value: string, detail?: string][] = [
    [t('figures.agreeing'), share(figures.syncShare)],
    [
      t('figures.sync'),
      syncSeconds === null
        ? t(finished ? 'figures.never' : 'figures.notYet')
        : formatSeconds(syncSeconds, language),
    ],
    [
      t('figures.delivered'),
      share(figures.deliveryRatio),
      sent > 0 ? t('figures.deliveredOf', { delivered, sent }) : '',
    ],
    [t('figures.latency'), latencyP50Ms === null ? none : formatSeconds(latencyP50Ms / 1000, language, 2)],
    [
      t('figures.overhead'),
      overhead === null ? none : t('scenario.times', { factor: overhead, maximumFractionDigits: 2 }),
    ],
  ];
  if (figures.slotShare) {
    rows.push(
      [t('figures.confirmed'), share(figures.confirmedRatio)],
      [t('figures.slotShare'), share(figures.slotShare)],
    );
  }
  if (crossingToAhead !== null || crossingToBehind !== null) {
    rows.push(
      [t('figures.toAhead'), share(crossingToAhead)],
      [t('figures.toBehind'), share(crossingToBehind)],
    );
  }
  return (
    <>
      <dl className="sim-figures">
        {rows.map(([label, value, detail]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>
              {detail && <span className="hint">{detail}</span>} {value}
            </dd>
          </div>
        ))}
      </dl>
      {!finished && delivered < sent && <p className="hint">{t('figures.underWay')}</p>}
      {finished && sent === 0 && <p className="hint">{t('figures.uncounted')}</p>}
      {figures.captured && (
        <Signal icon={TriangleAlert} tone="warning">
          {t('figures.captured')}
        </Signal>
      )}
    </>
  );
}
