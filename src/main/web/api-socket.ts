/** The API over one WebSocket that has been admitted. */
import type { WebSocket } from 'ws';
import type { Endpoint } from '../../core/api.ts';
import { answerJson } from './json-carrier.ts';

/** Far above any valid request, so that an oversized paste is still refused by the limit it breaks. */
export const MAX_REQUEST_BYTES = 4 * 1024 * 1024;

/** What a window that has stopped reading may cost, plus one message. It can reconnect and ask afresh. */
export const MAX_UNREAD_BYTES = 32 * 1024 * 1024;

export function carryApi(endpoint: Endpoint, socket: WebSocket): void {
  function send(message: object): void {
    if (socket.bufferedAmount > MAX_UNREAD_BYTES) socket.terminate();
    else if (socket.readyState === socket.OPEN) socket.send(JSON.stringify(message));
  }

  const unsubscribe = endpoint.subscribe(send);
  socket.on('close', unsubscribe);
  socket.on('message', async (data) => send(await answerJson(endpoint, data.toString())));
  // After a bad or oversized frame `ws` closes the socket itself, with the code that says why.
  socket.on('error', () => {});
}
