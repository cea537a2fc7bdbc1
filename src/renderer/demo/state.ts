import { connection, on } from '../node/client.ts';
import { mirror } from '../state/mirror.ts';
import { chosenScreen } from '../state/navigation.ts';
import { createStore } from '../state/store.ts';

export const demo = mirror('demo', (event) => event.demo);

/**
 * `visit` is a demo that can be left, and `only` one that cannot; null until the node has said. The whole
 * window follows this, so unlike `demo` it must not change every second.
 */
export const demoMode = createStore<'off' | 'visit' | 'only' | null>(null);

demo.subscribe(() => {
  const state = demo.get();
  if (state) demoMode.set(state.running ? (state.canLeave ? 'visit' : 'only') : 'off');
});

// To the window, another node behind the same carrier is a new connection: everything is fetched again.
on('nodeSwapped', () => {
  chosenScreen.set(null);
  connection.set('connecting');
  connection.set('connected');
});
