/** A line chart as inline SVG: medians joined by lines, and the range over the seeds as whiskers. */
import { nice, ticks } from 'd3-array';
import { html, type Markup } from './markup.ts';

export interface Sample {
  /** The index of its label along the x axis. */
  at: number;
  /** Null is "never", which is drawn above the scale. */
  median: number | null;
  least: number | null;
  most: number | null;
}

export interface Chart {
  title: string;
  xTitle: string;
  xLabels: string[];
  format(value: number): string;
  /** The values are shares: the scale ends at 1, and may start above 0. */
  shares: boolean;
  series: { name: string; samples: Sample[] }[];
}

/** Each series has a shape as well as a colour. */
const MARKERS = [
  'm-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  'm-4-4h8v8h-8z',
  'm0-5l5 9h-10z',
  'm0-5l5 5l-5 5l-5-5z',
  'm0 5l5-9h-10z',
  'm-5-1.5h3.5v-3.5h3v3.5h3.5v3h-3.5v3.5h-3v-3.5h-3.5z',
];
export const MAX_SERIES = MARKERS.length;
const PLOT = { left: 60, right: 450, never: 12, top: 34, bottom: 220 };
const MAX_X_LABELS = 10;
/** Roughly how many steps the scale has. */
const STEPS = 4;

export const CHART_SIZE = { width: 460, height: 268 };

export function drawChart(chart: Chart): Markup {
  const { title, xTitle, series } = chart;
  const key = series.map(({ name }, i) =>
    name ? html`<li><svg viewBox="-6 -6 12 12" aria-hidden="true">${drawMarker(i)}</svg>${name}</li>` : '',
  );
  return html`<figure><figcaption>${title}</figcaption>
    <svg viewBox="0 0 ${CHART_SIZE.width} ${CHART_SIZE.height}" role="img" aria-label="${title} by ${xTitle}; the table has the values">
    ${drawPlot(chart)}</svg>
    <ul>${key}</ul></figure>`;
}

export function drawMarker(series: number): Markup {
  return html`<path class="series-${series}" d="M0 0${MARKERS[series] ?? ''}"/>`;
}

/** The scales and the lines, without title or key. */
export function drawPlot(chart: Chart): Markup {
  const { xTitle, xLabels, series, format } = chart;
  const values = series.flatMap(({ samples }) =>
    samples.flatMap(({ least, median, most }) => [least, median, most]),
  );
  const scale = ticksFor(
    values.filter((value) => value !== null),
    chart.shares,
  );
  const [low, high] = [scale[0], scale.at(-1)] as [number, number];
  const x = (at: number): number =>
    Math.round(PLOT.left + ((PLOT.right - PLOT.left) * (at + 0.5)) / xLabels.length);
  const y = (value: number | null): number =>
    value === null
      ? PLOT.never
      : Math.round(PLOT.bottom - ((PLOT.bottom - PLOT.top) * (value - low)) / (high - low));

  const rules = [...scale, ...(values.includes(null) ? [null] : [])].map(
    (tick) => html`<path class="rule" d="M${PLOT.left} ${y(tick)}H${PLOT.right}"/>
      <text x="${PLOT.left - 8}" y="${y(tick) + 4}" text-anchor="end">${tick === null ? 'never' : format(tick)}</text>`,
  );
  const labels = xLabels.map((label, at) =>
    at % Math.ceil(xLabels.length / MAX_X_LABELS) === 0
      ? html`<text x="${x(at)}" y="240" text-anchor="middle">${label}</text>`
      : '',
  );
  const lines = series.map(({ samples }, i) => {
    // Side by side, so that equal values do not hide each other.
    const across = (at: number): number => x(at) + 7 * (i - (series.length - 1) / 2);
    return html`<g class="series-${i}">
      <polyline points="${samples.map(({ at, median }) => `${across(at)},${y(median)} `)}"/>
      <path class="whisker" d="${samples.map(({ at, least, most }) => `M${across(at)} ${y(least)}V${y(most)}`)}"/>
      <path d="${samples.map(({ at, median }) => `M${across(at)} ${y(median)}${MARKERS[i]}`)}"/></g>`;
  });
  return html`${rules}${labels}<text x="${(PLOT.left + PLOT.right) / 2}" y="262" text-anchor="middle">${xTitle}</text>${lines}`;
}

/** Round numbers that enclose the values. */
function ticksFor(values: number[], shares: boolean): number[] {
  const high = shares ? 1 : Math.max(...values, 0) || 1;
  const low = shares ? Math.min(...values, 0.99) : 0;
  return ticks(...nice(low, high, STEPS), STEPS);
}
