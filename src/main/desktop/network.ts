/**
 * Chromium talks to nobody. The mesh links are Node's sockets, which none of this touches.
 * The content security policy says the same to the page; this holds for the browser around it too.
 */
import { app, type Session } from 'electron';
import { isOwnUrl } from './scheme.ts';

/** For what bypasses a session's requests: name look-ups, proxy discovery and WebRTC. */
export function disableBrowserNetworking(): void {
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  app.commandLine.appendSwitch('no-proxy-server');
  app.on('web-contents-created', (_event, contents) => {
    contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
  });
}

export function setupNetwork(session: Session): void {
  session.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: !isLocal(url) }));
  // The spellchecker would download its dictionaries.
  session.setSpellCheckerEnabled(false);
  session.setSpellCheckerLanguages([]);
}

function isLocal(url: string): boolean {
  return isOwnUrl(url) || url.startsWith('data:') || url.startsWith('blob:');
}
