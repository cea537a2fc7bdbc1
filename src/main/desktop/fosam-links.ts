/** `fosam:` links from other programs. The window asks the user before it does anything with one. */
import { app, type BrowserWindow } from 'electron';
import type { Endpoint } from '../../core/api.ts';
import { bringBack } from './window.ts';

const isLink = (argument: string): boolean => /^fosam:/i.test(argument);

/** Call before the app is ready: macOS sends the link that launched it early. Returns the rest of the set-up. */
export function listenForLinks(argv: string[]): (node: Endpoint, window: BrowserWindow) => void {
  let waiting = argv.find(isLink);
  let open = (link: string): void => {
    waiting = link;
  };
  app.on('open-url', (event, link) => {
    event.preventDefault();
    open(link);
  });
  // Windows and Linux start the app again, with the link as an argument.
  app.on('second-instance', (_event, theirs) => theirs.filter(isLink).slice(0, 1).forEach(open));

  return (node, window) => {
    const pass = (link: string): void => void node.call({ command: 'openLink', link });
    if (waiting) pass(waiting);
    open = (link) => {
      pass(link);
      bringBack(window);
    };
  };
}
