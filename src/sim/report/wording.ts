/** The names and units of the figures and settings, shared by the terminal and the HTML report. */
import type { Measure, Setting, Summary } from '../sweep.ts';

interface Wording {
  label: string;
  format(value: number): string;
}

const plain = (value: number): string => `${Number(value.toFixed(2))}`;
const seconds = (value: number): string => `${Number(value.toFixed(1))} s`;
const millis = (value: number): string => `${(value / 1000).toFixed(2)} s`;
/** Rounded down, so that 100% is never shown while something is missing. */
const percent = (share: number): string => `${Math.floor(10_000 * share + 1e-6) / 100}%`;

export const WORDING: Record<Measure, Wording> = {
  nodes: { label: 'nodes', format: plain },
  seconds: { label: 'simulated time', format: seconds },
  sent: { label: 'messages counted', format: plain },
  arrived: { label: 'arrived', format: plain },
  delivered: { label: 'opened', format: plain },
  deliveryRatio: { label: 'delivered', format: percent },
  confirmedRatio: { label: 'confirmed', format: percent },
  promptRatio: { label: 'delivered within a lifetime', format: percent },
  crossingToAhead: { label: 'delivered to the group ahead', format: percent },
  crossingToBehind: { label: 'delivered to the group behind', format: percent },
  latencyP50Ms: { label: 'latency, median', format: millis },
  latencyP90Ms: { label: 'latency, 90th percentile', format: millis },
  latencyP99Ms: { label: 'latency, 99th percentile', format: millis },
  overhead: { label: 'overhead', format: (value) => value.toFixed(3) },
  slotShare: { label: 'share of a radio in slots', format: percent },
  metSeconds: { label: 'groups met at', format: seconds },
  syncSeconds: { label: 'time to sync', format: seconds },
  syncShare: { label: 'clocks in sync at the end', format: percent },
  clockErrorSeconds: { label: 'mesh clock less true time', format: seconds },
};

const UNITS: Partial<Record<Setting, string>> = {
  density: 'per m²',
  range: 'm',
  rotate: 's',
  bandwidth: 'Mbit/s',
  loss: 'share',
  interval: 's',
  lifetime: 's',
  clockSpread: '± s',
  attackers: 'share',
  lie: '± s',
  relayRange: 'm',
  gap: 's',
  start: 's',
  duration: 's',
  warmup: 's',
  leadIn: 's',
  tail: 's',
};

export function flagOf(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

export function labelOf(name: Setting): string {
  return UNITS[name] ? `${flagOf(name)} (${UNITS[name]})` : flagOf(name);
}

/** The median, and the range over the seeds if they differ. */
export function inWords(summary: Summary, name: Measure): { median: string; range: string } {
  const text = (value: number | null): string =>
    value === null ? (name === 'syncSeconds' ? 'never' : 'none') : WORDING[name].format(value);
  const [least, most] = summary.spread[name].map(text);
  return { median: text(summary[name]), range: least === most ? '' : `${least} to ${most}` };
}

export function isMeasured(summaries: Summary[], name: Measure): boolean {
  return name === 'syncSeconds' || summaries.some((summary) => summary[name] !== null);
}
