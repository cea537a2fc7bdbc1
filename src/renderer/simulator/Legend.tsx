import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Dot } from '../../core/api/simulator.ts';
import { type Mark, SHAPES, type Showing } from './marks.ts';

export function Legend({ dots, showing }: { dots: Dot[]; showing: Showing }): ReactNode {
  const { t } = useTranslation('simulator');
  const ifAny = (role: 'liar' | 'relay'): Mark[] => (dots.some((dot) => dot.role === role) ? [role] : []);
  const marks: Mark[] =
    showing === 'clocks'
      ? ['agrees', 'ahead', 'behind', ...ifAny('liar'), ...ifAny('relay')]
      : ['reached', 'unreached', 'sender', 'recipient', ...ifAny('relay')];
  return (
    <ul className="sim-legend" aria-label={t('legend.label')}>
      {marks.map((mark) => (
        <li key={mark}>
          <svg viewBox="-9 -9 18 18" aria-hidden>
            <path
              className="sim-mark"
              data-mark={mark}
              d={`M0 0${SHAPES[mark](mark === 'sender' || mark === 'recipient' ? 3 : 5)}`}
            />
          </svg>
          {t(`legend.${mark}`)}
        </li>
      ))}
    </ul>
  );
}
