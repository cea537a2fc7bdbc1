/** The window's one way to the node: typed commands and events over whichever carrier there is. */
import type { ApiEvent, CommandName, EventName, EventOf, Input, Output, Result } from '../../core/api.ts';
import { createStore } from '../state/store.ts';
import type { Carrier, Connection } from './carrier.ts';
import { inUsersWords, refusal } from './refusal.ts';
import { openSocket } from './socket.ts';

export const connection = createStore<Connection>('connecting');

const listeners = new Set<(event: ApiEvent) => void>();
let carrier: Carrier = async () => refusal('unreachable');

function dispatch(event: ApiEvent): void {
  for (const listener of listeners) listener(event);
}

export function connectToNode(): void {
  const preload = window.fosam;
  if (preload) {
    carrier = preload.call;
    preload.subscribe(dispatch);
    connection.set('connected');
  } else {
    carrier = openSocket({ onEvent: dispatch, onConnection: connection.set });
  }
}

/** Never rejects. The `error` of a refusal is a sentence that is ready to show. */
export async function call<Name extends CommandName>(
  command: Name,
  input: Input<Name>,
): Promise<Result<Output<Name>>> {
  const result = (await carrier({ ...input, command })) as Result<Output<Name>>;
  return result.ok ? result : { ...result, error: inUsersWords(result.code, result.error) };
}

/** Returns the function that unsubscribes. */
export function on<Name extends EventName>(name: Name, handle: (event: EventOf<Name>) => void): () => void {
  function listener(event: ApiEvent): void {
    if (event.event === name) handle(event as unknown as EventOf<Name>);
  }
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Events are missed while the connection is down, so whatever they keep current is fetched again. */
export function onConnected(refetch: () => void): void {
  connection.subscribe(() => {
    if (connection.get() === 'connected') refetch();
  });
}
