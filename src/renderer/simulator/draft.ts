/** The scenario as it stands in the form. It outlives the screen, as the run does. */
import { MAX_WATCHED_USERS, PARAMETERS, type Scenario } from '../../core/api/simulator.ts';
import type { Input } from '../../core/api.ts';
import type english from '../locales/en/simulator.json';
import { createStore } from '../state/store.ts';

export type FieldName = keyof typeof english.fields;

export interface Draft extends Pick<Scenario, 'model' | 'attack' | 'lifetime'> {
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

export function wrongFields(current: Draft): FieldName[] {
  const { main, more } = fieldsOf(current);
  return [...main, ...more].filter((name) => numberOf(current, name) === null);
}

export function requestOf(current: Draft): Input<'simulate'> {
  const { model, attack, lifetime, vote, speed } = current;
  const { main, more } = fieldsOf(current);
  const numbers = Object.fromEntries([...main, ...more].map((name) => [name, numberOf(current, name)]));
  const scenario = { ...numbers, model, attack, lifetime, vote: vote === 'both' ? undefined : vote };
  return { scenario, compare: vote === 'both', speed };
}
