import { mirror } from './mirror.ts';
import { createStore, type Store } from './store.ts';

export const profile = mirror('profile', (event) => event.profile);

export function isProfileOpen(): boolean {
  return profile.get()?.phase === 'open';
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
