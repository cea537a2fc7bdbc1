/** The little that the desktop shows and acts on outside the window. It holds no name, contact or text. */
import type { Profile } from '../../core/api/profile.ts';
import type { Settings } from '../../core/api/settings.ts';
import type { Endpoint } from '../../core/api.ts';
import { ask } from '../node/ask.ts';

type Preferences = Pick<Settings, 'keepAwake' | 'startAtLogin' | 'language'>;

export interface Outline extends Preferences {
  phase: Profile['phase'];
  /** It can be locked fully: it is open and has a passphrase, or only its screen is locked. */
  canLock: boolean;
  links: number;
  /** The percent that is left, while it is low. */
  lowBattery: number | null;
}

/** Calls the listener at once, and again whenever the outline has changed. */
export type FollowOutline = (listener: (outline: Outline) => void) => void;

export async function outlineOf(node: Endpoint): Promise<FollowOutline> {
  const listeners: Parameters<FollowOutline>[0][] = [];
  let outline: Outline = {
    ...fromProfile(await ask(node, 'profile', {})),
    ...fromSettings(await ask(node, 'settings', {})),
    links: 0,
    lowBattery: null,
  };

  function change(changes: Partial<Outline>): void {
    const next = { ...outline, ...changes };
    if (JSON.stringify(next) === JSON.stringify(outline)) return;
    outline = next;
    for (const listener of listeners) listener(outline);
  }

  node.subscribe((event) => {
    if (event.event === 'profile') change(fromProfile(event.profile));
    if (event.event === 'settings') change(fromSettings(event.settings));
    if (event.event !== 'monitor') return;
    const { neighbours, battery } = event.monitor;
    change({ links: neighbours.length, lowBattery: battery?.low ? battery.percent : null });
  });

  return (listener) => {
    listeners.push(listener);
    listener(outline);
  };
}

function fromProfile(profile: Profile): Pick<Outline, 'phase' | 'canLock'> {
  const { phase } = profile;
  if (phase === 'locked') return { phase, canLock: profile.keepReceiving === true };
  return { phase, canLock: phase === 'open' && profile.protection === 'passphrase' };
}

function fromSettings({ keepAwake, startAtLogin, language }: Settings): Preferences {
  return { keepAwake, startAtLogin, language };
}
