/** Charts side by side, as one SVG file. It has its own background, so it reads on a dark page too. */
import { CHART_SIZE, type Chart, drawMarker, drawPlot } from '../../src/sim/report/chart.ts';
import { html, type Markup } from '../../src/sim/report/markup.ts';

const MARGIN = 16;
const TITLE_HEIGHT = 24;
const KEY_ROW_HEIGHT = 20;
const KEY_COLUMNS = 2;

const STYLE = html`
  text { fill: #4a5859; font: 12px system-ui, sans-serif }
  .title { fill: #121a1b; font-size: 15px; font-weight: 600 }
  .rule { stroke: #d5dcdc }
  polyline, .whisker { fill: none; stroke: currentColor; stroke-width: 2 }
  .whisker { opacity: .45 }
  [class^=series] { fill: currentColor }
  .series-0 { color: #0b6b62 } .series-1 { color: #b85c00 } .series-2 { color: #4547c4 } .series-3 { color: #b0236d }`;

export function drawSheet(charts: Chart[]): string {
  const keyRows = Math.max(...charts.map(({ series }) => Math.ceil(series.length / KEY_COLUMNS)));
  const width = charts.length * (CHART_SIZE.width + MARGIN) + MARGIN;
  const height = 2 * MARGIN + TITLE_HEIGHT + CHART_SIZE.height + keyRows * KEY_ROW_HEIGHT;
  return html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>${charts.map(({ title, xTitle }) => `${title}, by ${xTitle}`).join('. ')}</title>
<style>${STYLE}</style>
<rect width="${width}" height="${height}" rx="12" fill="#fff"/>
${charts.map(panel)}
</svg>
`.source;
}

function panel(chart: Chart, column: number): Markup {
  const key = chart.series.map(({ name }, i) => {
    const x = 64 + (i % KEY_COLUMNS) * 200;
    const y = CHART_SIZE.height + (Math.floor(i / KEY_COLUMNS) + 0.7) * KEY_ROW_HEIGHT;
    return html`<g transform="translate(${x} ${y})">${drawMarker(i)}<text x="12" y="4">${name}</text></g>`;
  });
  return html`<g transform="translate(${MARGIN + column * (CHART_SIZE.width + MARGIN)} ${MARGIN + TITLE_HEIGHT})">
<text class="title" x="8" y="-8">${chart.title}</text>${drawPlot(chart)}${key}</g>`;
}
