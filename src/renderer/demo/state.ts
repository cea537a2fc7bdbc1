import { connection, on } from '../node/client.ts';
import { conversations } from '../state/conversations.ts';
import { mirror } from '../state/mirror.ts';
import { chosenScreen, openConversation } from '../state/navigation.ts';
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

/** A visitor has come to try writing, and the first contact is the one that echoes. */
function openFirstChat(): void {
  const stop = conversations.subscribe(() => {
    const all = conversations.get();
    if (!all) return;
    stop();
    const [first] = all.keys();
    if (first) openConversation(first);
  });
}

// To the window, another node behind the same carrier is a new connection: everything is fetched again.
on('nodeSwapped', ({ simulated }) => {
  chosenScreen.set(simulated ? 'chat' : null);
  if (simulated) openFirstChat();
  connection.set('connecting');
  connection.set('connected');
});
