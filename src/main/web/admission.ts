/**
 * Who may talk to the loopback server. Any program on this machine can reach the port, and so can any
 * web page that the user has open:
 *
 * - The Host check stops a page that points its own domain name at 127.0.0.1 (DNS rebinding).
 * - The Origin check stops other pages from opening the WebSocket, which browsers would allow.
 * - The token stops other users and programs, which can forge both headers.
 */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export const LOOPBACK = '127.0.0.1';
export const SUBPROTOCOL = 'fosam';

export function newToken(): string {
  return randomBytes(32).toString('base64url');
}

export function namesThisServer(request: IncomingMessage): boolean {
  // URL leaves out port 80, as browsers do.
  const hosts = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${request.socket.localPort}`));
  return hosts.some(({ host }) => host === request.headers.host);
}

/** The token travels as a second subprotocol: a page can set no other header, and URLs end up in logs. */
export function mayUseApi(request: IncomingMessage, token: string): boolean {
  const [protocol, offered = ''] = (request.headers['sec-websocket-protocol'] ?? '').split(',');
  return (
    namesThisServer(request) &&
    request.headers.origin === `http://${request.headers.host}` &&
    protocol === SUBPROTOCOL &&
    sameSecret(offered.trim(), token)
  );
}

function sameSecret(offered: string, secret: string): boolean {
  const [a, b] = [Buffer.from(offered), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}
