/** Which charts a sweep gets: each headline figure against each setting that was varied. */
import type { Axis, Measure, Summary, Sweep } from '../sweep.ts';
import { type Chart, MAX_SERIES, type Sample } from './chart.ts';
import { flagOf, isMeasured, labelOf, WORDING } from './wording.ts';

const CHARTED: Measure[] = ['syncSeconds', 'deliveryRatio', 'latencyP50Ms', 'overhead'];

export function chartsOf({ axes, summaries }: Sweep): Chart[] {
  const measures = CHARTED.filter((name) => isMeasured(summaries, name));
  if (axes.length === 0) return measures.map((name) => bySeed(summaries[0] as Summary, name));
  // A choice such as the vote rule reads best as separate lines, so it is an x axis only as a last resort.
  const numeric = axes.filter(({ values }) => typeof values[0] === 'number');
  return (numeric.length > 0 ? numeric : axes.slice(0, 1)).flatMap((axis) =>
    measures.flatMap((name) => byAxis(axis, axes, summaries, name)),
  );
}

function byAxis(axis: Axis, axes: Axis[], summaries: Summary[], name: Measure): Chart[] {
  const values = axis.values.toSorted((a, b) => (typeof a === 'number' ? a - Number(b) : 0));
  const lines = new Map<string, Sample[]>();
  for (const summary of summaries.filter((each) => isMeasured([each], name))) {
    const { scenario, spread } = summary;
    const line = axes
      .filter((other) => other !== axis)
      .map((other) => `${flagOf(other.name)} ${scenario[other.name]}`)
      .join(', ');
    const [least, most] = spread[name];
    const at = values.indexOf(scenario[axis.name] ?? '');
    lines.set(line, [...(lines.get(line) ?? []), { at, median: summary[name], least, most }]);
  }
  const series = [...lines].map(([line, samples]) => ({
    name: line,
    samples: samples.sort((a, b) => a.at - b.at),
  }));
  return Array.from({ length: Math.ceil(series.length / MAX_SERIES) }, (_, i) => ({
    ...frame(name, labelOf(axis.name), values),
    series: series.slice(i * MAX_SERIES, (i + 1) * MAX_SERIES),
  }));
}

function bySeed({ runs }: Summary, name: Measure): Chart {
  const samples = runs
    .map((run, at) => ({ at, median: run[name], least: run[name], most: run[name] }))
    .filter(({ median }) => median !== null || name === 'syncSeconds');
  return {
    ...frame(
      name,
      'seed',
      runs.map(({ seed }) => seed),
    ),
    series: [{ name: '', samples }],
  };
}

function frame(name: Measure, xTitle: string, values: Axis['values']): Omit<Chart, 'series'> {
  const { label, format } = WORDING[name];
  return { title: label, format, xTitle, xLabels: values.map(String), shares: name === 'deliveryRatio' };
}
