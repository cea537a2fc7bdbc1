/** The window and the API on loopback, for machines without a desktop. */
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import type { Endpoint } from '../../core/api.ts';
import { messageOf, Refusal } from '../../core/util/refusal.ts';
import { LOOPBACK, mayUseApi, namesThisServer, newToken, SUBPROTOCOL } from './admission.ts';
import { carryApi, MAX_REQUEST_BYTES } from './api-socket.ts';
import { loadWindowFiles, SECURITY_HEADERS, type WindowFiles } from './window-files.ts';

export interface ServedWindow {
  /** Whoever has this can read and write the user's messages. */
  url: string;
  close(): Promise<void>;
}

/** Port 0 picks a free one. */
export async function serveWindow(endpoint: Endpoint, port: number, folder?: string): Promise<ServedWindow> {
  const files = await loadWindowFiles(folder);
  const token = newToken();
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_REQUEST_BYTES,
    handleProtocols: () => SUBPROTOCOL,
  });

  const server = createServer((request, response) => serveFile(files, request, response));
  server.on('upgrade', (request, stream, head) => {
    if (request.url === '/api' && mayUseApi(request, token)) {
      sockets.handleUpgrade(request, stream, head, (socket) => carryApi(endpoint, socket));
    } else {
      refuseUpgrade(stream);
    }
  });
  const boundPort = await listen(server, port);

  return {
    // A browser never sends the fragment, so the token is in no request line and no Referer.
    url: `http://${LOOPBACK}:${boundPort}/#token=${token}`,
    async close(): Promise<void> {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      for (const socket of sockets.clients) socket.terminate();
      await closed;
    },
  };
}

/** The files hold nothing private, so they need no token. */
function serveFile(files: WindowFiles, request: IncomingMessage, response: ServerResponse): void {
  const [path = ''] = (request.url ?? '').split('?');
  const file = files.get(path);
  if (!namesThisServer(request)) {
    response.writeHead(403, SECURITY_HEADERS).end();
  } else if (request.method !== 'GET' && request.method !== 'HEAD') {
    response.writeHead(405, { ...SECURITY_HEADERS, Allow: 'GET, HEAD' }).end();
  } else if (!file) {
    response.writeHead(404, SECURITY_HEADERS).end();
  } else {
    response.writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': file.type }).end(file.body);
  }
}

function refuseUpgrade(stream: Duplex): void {
  // Node has taken its own error handler off, so a reset here would otherwise end the process.
  stream.on('error', () => stream.destroy());
  stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') {
      throw new Refusal('portInUse', `Port ${port} is in use: pick another for the window, or 0 for any.`);
    }
    throw new Refusal('cannotListen', `The window cannot be served on port ${port} (${messageOf(error)}).`);
  }
  return (server.address() as AddressInfo).port;
}
