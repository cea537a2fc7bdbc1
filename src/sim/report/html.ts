/** A sweep as one HTML file that loads nothing and runs nothing. */
import type { Scenario } from '../../core/api/simulator.ts';
import { MEASURES, type Measure, type Setting, type Summary, type Sweep } from '../sweep.ts';
import { describeReading } from '../trace/describe.ts';
import { drawChart } from './chart.ts';
import { chartsOf } from './charts.ts';
import { html, type Markup } from './markup.ts';
import { captures, relayPlaces } from './text.ts';
import { inWords, isMeasured, labelOf, WORDING } from './wording.ts';

/** These are in the CSV and the JSON. */
const MINOR: Measure[] = ['seconds', 'arrived', 'delivered', 'latencyP90Ms', 'clockErrorSeconds'];

const STYLE = html`
  :root { color-scheme: light dark; --muted: light-dark(#4a5859, #a9b7b8); --line: light-dark(#d5dcdc, #323d3f) }
  body { max-width: 64rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.45 system-ui, sans-serif;
    background: light-dark(#fff, #131819); color: light-dark(#121a1b, #edf2f2) }
  h2 { margin-top: 2rem; font-size: 1.1rem }
  p, dt, th, small { color: var(--muted) }
  code, dd { overflow-wrap: anywhere }
  .charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(24rem, 100%), 1fr)); gap: 1rem }
  figure { margin: 0; padding: 1rem; border: 1px solid var(--line); border-radius: 12px; break-inside: avoid }
  figcaption { margin-bottom: .25rem; font-weight: 600 }
  figcaption::first-letter, th::first-letter { text-transform: uppercase }
  text { fill: var(--muted); font-size: 12px }
  .rule { stroke: var(--line) }
  polyline, .whisker { fill: none; stroke: currentColor; stroke-width: 2 }
  .whisker { opacity: .45 }
  [class^=series] { fill: currentColor }
  .series-0 { color: light-dark(#0b6b62, #5fd4c4) } .series-1 { color: light-dark(#b85c00, #f5b04e) }
  .series-2 { color: light-dark(#4547c4, #a5a8ff) } .series-3 { color: light-dark(#b0236d, #ff9dcb) }
  .series-4 { color: light-dark(#55700a, #bbdc62) } .series-5 { color: light-dark(#4a5859, #a9b7b8) }
  ul { display: flex; flex-wrap: wrap; gap: 0 1rem; margin: 0; padding: 0; list-style: none; font-size: 13px }
  li svg { width: 12px; margin-right: .35rem }
  .scroll { overflow-x: auto }
  table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
  th { font-size: 13px; vertical-align: bottom }
  th, td { padding: .35rem .75rem .35rem 0; text-align: left }
  td { border-top: 1px solid var(--line); vertical-align: top; white-space: nowrap }
  small { display: block; font-size: 12px }
  dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(9.5rem, 1fr)); gap: .5rem 1rem }
  dt { font-size: 13px } dd { margin: 0 }`;

export function toHtml(sweep: Sweep, command: string): string {
  const seeds = (sweep.summaries[0] as Summary).runs.map(({ seed }) => seed);
  const trace = sweep.summaries[0]?.trace;
  const runs =
    seeds.length > 1
      ? `Medians of seeds ${seeds[0]} to ${seeds.at(-1)}, with the least and the greatest.`
      : `One run of each scenario, with seed ${seeds[0]}.`;
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>FoSAM simulation</title><style>${STYLE}</style></head>
<body><main><h1>FoSAM simulation</h1>
<p>${runs} A network is in sync when 90% of its honest clocks lie within 2 s. A message is delivered if it
arrives while its key exists. Overhead is the bytes received for each byte of distinct packets.</p>
<code>${command}</code>${trace ? html`<p>The trace was read as ${describeReading(trace)}.</p>` : ''}
<h2>Charts</h2><div class="charts">${chartsOf(sweep).map(drawChart)}</div>
<h2 id="figures">Figures</h2><div class="scroll" role="region" aria-labelledby="figures" tabindex="0">${table(sweep)}</div>
<h2>Settings</h2><dl>${settings(sweep)}</dl>
</main></body></html>
`.source;
}

function table({ axes, summaries }: Sweep): Markup {
  const columns: [string, (summary: Summary) => string | Markup][] = axes.map(({ name }) => [
    labelOf(name),
    ({ scenario }) => `${scenario[name]}`,
  ]);
  for (const name of MEASURES.filter((each) => !MINOR.includes(each) && isMeasured(summaries, each))) {
    columns.push([
      WORDING[name].label,
      (summary) => {
        const { median, range } = inWords(summary, name);
        return html`${median}<small>${range}</small>`;
      },
    ]);
  }
  if (summaries.some(({ scenario }) => scenario.attackers > 0)) columns.push(['clock captured', captures]);
  if (summaries.some(({ relayAt }) => relayAt.length > 0)) columns.push(['relays at x,y (m)', relayPlaces]);
  return html`<table><thead><tr>${columns.map(([label]) => html`<th scope="col">${label}</th>`)}</tr></thead>
<tbody>${summaries.map((summary) => html`<tr>${columns.map(([, cell]) => html`<td>${cell(summary)}</td>`)}</tr>\n`)}</tbody></table>`;
}

function settings({ axes, summaries, traceName }: Sweep): Markup[] {
  const { scenario, seconds } = summaries[0] as Summary;
  const { relayAt: _relayAt, seed: _seed, ...fixed } = { ...scenario, duration: seconds };
  const pairs = (Object.keys(fixed) as Setting[])
    .filter((name) => fixed[name] !== undefined && summaries.some((summary) => matters(name, summary)))
    .map((name) => [
      labelOf(name),
      axes.find((axis) => axis.name === name)?.values.join(', ') ?? `${fixed[name]}`,
    ]);
  if (traceName !== undefined) pairs.unshift(['trace', traceName]);
  return pairs.map(
    ([label = '', value = '']) => html`<div><dt>${label}</dt><dd><bdi>${value}</bdi></dd></div>`,
  );
}

function matters(name: keyof Scenario, { scenario, relayAt }: Summary): boolean {
  if (name === 'users' || name === 'density') return scenario.model !== 'trace';
  if (name === 'gap' || name === 'bridges') return scenario.model === 'split';
  if (name === 'attack' || name === 'lie') return scenario.attackers > 0;
  return !name.startsWith('relay') || relayAt.length > 0;
}
