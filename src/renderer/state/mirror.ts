import type { CommandName, EventName, EventOf, Input, Output } from '../../core/api.ts';
import { call, on, onConnected } from '../node/client.ts';
import { notify } from './notices.ts';
import { createStore, type Store } from './store.ts';

/**
 * A copy of something that the node offers both as a command and, when it changes, as an event of the
 * same name. Null until the node has answered.
 */
export function mirror<Name extends CommandName & EventName>(
  name: Name,
  fromEvent: (event: EventOf<Name>) => Output<Name>,
): Store<Output<Name> | null> {
  const store = createStore<Output<Name> | null>(null);
  on(name, (event) => store.set(fromEvent(event)));
  onConnected(async () => {
    const before = store.get();
    const result = await call(name, {} as Input<Name>);
    if (!result.ok) notify(result.error);
    // An event that overtook the answer is the newer of the two.
    else if (store.get() === before) store.set(result.value);
  });
  return store;
}
