/**
 * Serves the window from a scheme of its own. A page on file:// could read other files, and would have
 * no headers to carry its content security policy.
 */
import { protocol, type Session } from 'electron';
import { SECURITY_HEADERS, type WindowFiles } from '../web/window-files.ts';

const SCHEME = 'fosam-app';
export const PAGE_URL = `${SCHEME}://window/`;

/** Chromium reports URLs in canonical form, and the prefix ends in the slash that closes the host. */
export function isOwnUrl(url: string): boolean {
  return url.startsWith(PAGE_URL);
}

/** `standard` gives the page an origin, `secure` the clipboard, and `supportFetchAPI` its WebAssembly. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

export function setupScheme(session: Session, files: WindowFiles): void {
  session.protocol.handle(SCHEME, ({ url }) => {
    const file = isOwnUrl(url) ? files.get(new URL(url).pathname) : undefined;
    if (!file) return new Response(null, { status: 404, headers: SECURITY_HEADERS });
    return new Response(file.body, { headers: { ...SECURITY_HEADERS, 'Content-Type': file.type } });
  });
}
