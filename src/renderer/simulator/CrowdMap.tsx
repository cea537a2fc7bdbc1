import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Dot } from '../../core/api/simulator.ts';
import { isFaint, type Mark, marksOf, SHAPES, type Showing } from './marks.ts';

const WIDTH = 400;
const HEIGHT = 280;
const MARGIN = 16;

export function CrowdMap({
  dots,
  showing,
  toScale,
}: {
  dots: Dot[];
  showing: Showing;
  toScale: boolean;
}): ReactNode {
  const { t, i18n } = useTranslation('simulator');
  const [left, across] = extent(dots.map(({ x }) => x));
  const [top, down] = extent(dots.map(({ y }) => y));
  const scale = Math.min((WIDTH - 2 * MARGIN) / across, (HEIGHT - 2 * MARGIN) / down);
  const radius = Math.min(Math.max(0.36 * scale * Math.sqrt((across * down) / dots.length), 1.5), 5.5);

  // One path for each kind of mark keeps thousands of devices to a handful of elements.
  const paths = new Map<string, { mark: Mark; faint: boolean; outline: string }>();
  const counts = new Map<Mark, number>();
  for (const dot of dots) {
    const x = WIDTH / 2 + scale * (dot.x - left - across / 2);
    const y = HEIGHT / 2 + scale * (dot.y - top - down / 2);
    for (const mark of marksOf(dot, showing)) {
      const faint = isFaint(dot, mark);
      const path = paths.get(`${mark} ${faint}`) ?? { mark, faint, outline: '' };
      path.outline += `M${x.toFixed(1)} ${y.toFixed(1)}${SHAPES[mark](Number(radius.toFixed(1)))}`;
      paths.set(`${mark} ${faint}`, path);
      counts.set(mark, (counts.get(mark) ?? 0) + 1);
    }
  }

  const label =
    showing === 'clocks'
      ? t('map.clocks', {
          agreeing: counts.get('agrees') ?? 0,
          total: dots.length - (counts.get('liar') ?? 0),
        })
      : t('map.message', { reached: counts.get('reached') ?? 0, total: dots.length });
  const metres = (value: number): string => value.toLocaleString(i18n.language, { maximumFractionDigits: 0 });
  const relays = dots
    .filter(({ role }) => role === 'relay')
    .map(({ x, y }) => `(${metres(x - left)}; ${metres(y - top)})`);
  return (
    <figure className="sim-map">
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={label}>
        {[...paths]
          .sort(([, a], [, b]) => layerOf(a.mark) - layerOf(b.mark))
          .map(([key, { mark, faint, outline }]) => (
            <path key={key} className="sim-mark" data-mark={mark} data-faint={faint} d={outline} />
          ))}
      </svg>
      <figcaption className="hint">
        <p>{toScale ? t('map.width', { metres: Math.round(across) }) : t('map.ring')}</p>
        {relays.length > 0 && <p>{t('map.relayAt', { places: relays.join(' ') })}</p>}
      </figcaption>
    </figure>
  );
}

/** The least value, and the distance to the greatest. */
function extent(values: number[]): [number, number] {
  if (values.length === 0) return [0, 1];
  const least = Math.min(...values);
  return [least, Math.max(Math.max(...values) - least, 0.1)];
}

function layerOf(mark: Mark): number {
  return Object.keys(SHAPES).indexOf(mark);
}
