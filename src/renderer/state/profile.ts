import type { Profile } from '../../core/api/profile.ts';
import { mirror } from './mirror.ts';
import { dismissRefusals } from './notices.ts';
import { createStore, type Store } from './store.ts';

export const profile = mirror('profile', (event) => event.profile);

// What was refused before a passphrase was set, or before a lock, no longer needs saying.
profile.subscribe(dismissRefusals);

export function isProfileOpen(): boolean {
  return profile.get()?.phase === 'open';
}

/** Locked to the eye, while the node keeps its keys and goes on receiving. */
export function isScreenLocked(current: Profile | null): boolean {
  return current?.phase === 'locked' && current.keepReceiving === true;
}

/** For names and texts. It empties when the profile closes, and late answers cannot fill it again. */
export function createPrivateStore<Value>(empty: Value): Store<Value> {
  const store = createStore(empty);
  profile.subscribe(() => {
    if (!isProfileOpen()) store.set(empty);
  });

  function set(value: Value): void {
    if (isProfileOpen()) store.set(value);
  }

  return { ...store, set, update: (change) => set(change(store.get())) };
}
