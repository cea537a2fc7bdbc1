/** A running node for a person at a terminal. Output that may end up in a log holds no text and no contact. */
import type { Endpoint } from '../../core/api.ts';
import type { Front } from './front.ts';
import { inert, print, printError } from './output.ts';
import { StatusLine } from './status-line.ts';

export function reportPlainly(endpoint: Endpoint, showMessages: boolean): Front {
  let statusLine: StatusLine | undefined;
  const unsubscribe = endpoint.subscribe((event) => {
    if (event.event === 'monitor') statusLine?.show(event.monitor);
    if (event.event === 'warning' || event.event === 'wiped') statusLine?.clear();
    if (event.event === 'warning') printError(event.text);
    if (event.event === 'wiped') printError('The profile was destroyed.');
    if (event.event !== 'message' || !showMessages) return;
    if (!process.stdout.isTTY) print('A message arrived; read it with --ui or --json.');
    else print(`${event.from ?? 'anonymous'}:\n${inert(event.text).replace(/^/gm, '  ')}`);
  });
  return {
    ready: ({ listen, ui }, kind) => {
      if (kind === 'demo') print('This is a demo: every neighbour is simulated, and nothing is kept.');
      if (listen) print(`Listening for links on ${listen}`);
      if (ui) print(`Open the window at ${ui}`);
      print('Running. Ctrl-C stops.');
      if (kind === 'relay') statusLine = new StatusLine(process.stdout);
    },
    close: () => {
      unsubscribe();
      statusLine?.clear();
    },
  };
}
