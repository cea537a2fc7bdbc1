/** The scenario as it stands in the form. It outlives the screen, as the run does. */
import { MAX_WATCHED_USERS, PARAMETERS, type Scenario } from '../../core/api/simulator.ts';
import type { Input } from '../../core/api.ts';
import type { Lifetime } from '../../core/limits.ts';
import type english from '../locales/en/simulator.json';
import { createStore } from '../state/store.ts';

export type FieldName = keyof typeof english.fields;

export interface Draft extends Pick<Scenario, 'model' | 'attack' | 'untilConfirmed'> {
  lifetime: Lifetime;
  vote: Scenario['vote'] | 'both';
  speed: number;
  trace: File | null;
  texts: Partial<Record<FieldName, string>>;
}

interface Bounds {
  least: number;
  most: number;
  whole: boolean;
}

/** Typed as percentages, and sent as shares. */
const PERCENTAGES: FieldName[] = ['attackers', 'loss'];
/** Left empty, these are decided by the model or the trace. */
const OPTIONAL: FieldName[] = ['start', 'duration'];

export const draft = createStore<Draft>({
  model: 'static',
  attack: 'colluding',
  lifetime: 60,
  untilConfirmed: false,
  vote: 'both',
  speed: 10,
  trace: null,
  // Smaller and shorter than the paper's, so that a first run takes half a minute.
  texts: { users: '225', duration: '300', warmup: '120', start: '' },
});

export function change(changes: Partial<Draft>): void {
  draft.update((current) => ({ ...current, ...changes }));
}

export function textOf({ texts }: Draft, name: FieldName): string {
  return texts[name] ?? (name === 'start' ? '' : `${PARAMETERS[name].default}`);
}

export function boundsOf(name: FieldName): Bounds {
  if (name === 'start') return { least: 0, most: 1e12, whole: false };
  const { min, max, integer } = PARAMETERS[name];
  const scale = PERCENTAGES.includes(name) ? 100 : 1;
  return { least: scale * min, most: name === 'users' ? MAX_WATCHED_USERS : scale * max, whole: integer };
}

/** Undefined if it may be left empty and is; null if it is wrong. */
export function numberOf(current: Draft, name: FieldName): number | undefined | null {
  const text = textOf(current, name).trim();
  if (text === '') return OPTIONAL.includes(name) ? undefined : null;
  const value = Number(text);
  const { least, most, whole } = boundsOf(name);
  if (!(value >= least && value <= most) || (whole && !Number.isInteger(value))) return null;
  return PERCENTAGES.includes(name) ? value / 100 : value;
}

/** The fields that this model uses: those in view, and those under "more". */
export function fieldsOf({ model }: Draft): { main: FieldName[]; more: FieldName[] } {
  const own: FieldName[] = model === 'trace' ? ['start'] : ['users', 'density'];
  const split: FieldName[] = model === 'split' ? ['gap', 'bridges'] : [];
  return {
    main: [...own, ...split, 'attackers', 'relays', 'duration'],
    more: [
      'warmup',
      'tail',
      'interval',
      'clockSpread',
      'lie',
      'range',
      'links',
      'relayRange',
      'relayLinks',
      'bandwidth',
      'loss',
      'seed',
    ],
  };
}

/** Messages count from the end of the warm-up until this long before the end. */
function uncountedEnd(current: Draft): number {
  return Math.max(current.lifetime, numberOf(current, 'tail') ?? 0);
}

/** The shortest run in which messages are counted for long enough to catch some. */
export function shortestDuration(current: Draft): number {
  const interval = numberOf(current, 'interval');
  if (!interval) return 0;
  return Math.ceil((numberOf(current, 'warmup') ?? 0) + Math.min(interval, 60) + uncountedEnd(current));
}

/** A duration that is left empty is the node's to choose. */
export function isTooShort(current: Draft, name: FieldName): boolean {
  return (
    name === 'duration' && (numberOf(current, name) ?? Number.POSITIVE_INFINITY) < shortestDuration(current)
  );
}

/** Resending comes with the app's own lifetime, and with a run that is long enough for it. */
export function setUntilConfirmed(untilConfirmed: boolean): void {
  const next: Draft = { ...draft.get(), untilConfirmed, lifetime: untilConfirmed ? 600 : 60 };
  const texts = isTooShort(next, 'duration')
    ? { ...next.texts, duration: `${shortestDuration(next)}` }
    : next.texts;
  draft.set({ ...next, texts });
}

export function wrongFields(current: Draft): FieldName[] {
  const { main, more } = fieldsOf(current);
  return [...main, ...more].filter((name) => numberOf(current, name) === null || isTooShort(current, name));
}

export function requestOf(current: Draft): Input<'simulate'> {
  const { model, attack, lifetime, untilConfirmed, vote, speed } = current;
  const { main, more } = fieldsOf(current);
  const numbers = Object.fromEntries([...main, ...more].map((name) => [name, numberOf(current, name)]));
  const scenario = {
    ...numbers,
    model,
    attack,
    lifetime,
    untilConfirmed,
    vote: vote === 'both' ? undefined : vote,
  };
  return { scenario, compare: vote === 'both', speed };
}
