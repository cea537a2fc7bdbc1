/** The API over a loopback WebSocket, for when the window is a browser tab. */
import type { ApiEvent, Result } from '../../core/api.ts';
import type { Carrier, CarrierListener } from './carrier.ts';
import { refusal } from './refusal.ts';
import { takeToken } from './token.ts';

const REDIAL_MS = 1000;

type Incoming = ApiEvent | (Result & { id: number });

export function openSocket({ onEvent, onConnection }: CarrierListener): Carrier {
  const pending = new Map<number, (result: Result) => void>();
  let socket: WebSocket | undefined;
  let lastId = 0;

  function dial(): void {
    const token = takeToken();
    if (token === null) {
      onConnection('noToken');
      // Pasting the full address into this tab changes only the fragment, and so reloads nothing.
      addEventListener('hashchange', dial, { once: true });
      return;
    }
    socket = new WebSocket(`ws://${location.host}/api`, ['fosam', token]);
    socket.onopen = () => onConnection('connected');
    socket.onmessage = ({ data }: MessageEvent<string>) => receive(JSON.parse(data));
    socket.onclose = redial;
  }

  function receive(incoming: Incoming): void {
    if ('event' in incoming) {
      onEvent(incoming);
      return;
    }
    pending.get(incoming.id)?.(incoming);
    pending.delete(incoming.id);
  }

  function redial(): void {
    onConnection('lost');
    for (const resolve of pending.values()) resolve(refusal('interrupted'));
    pending.clear();
    setTimeout(dial, REDIAL_MS);
  }

  dial();

  return async (request) => {
    if (socket?.readyState !== WebSocket.OPEN) return refusal('unreachable');
    const id = ++lastId;
    socket.send(JSON.stringify({ ...request, id }));
    return new Promise((resolve) => pending.set(id, resolve));
  };
}
