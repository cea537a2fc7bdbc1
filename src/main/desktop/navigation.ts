/** Whatever is shown stays where it was put: no navigation, no new window, no embedded page. */
import { app, type Event } from 'electron';

export function setupNavigation(): void {
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', prevent);
    contents.on('will-frame-navigate', prevent);
    contents.on('will-redirect', prevent);
    contents.on('will-attach-webview', prevent);
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

function prevent(event: Event): void {
  event.preventDefault();
}
