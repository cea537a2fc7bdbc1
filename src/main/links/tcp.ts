/** Links over TCP: listening, and dialling again until told to stop. */
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import type { Tcp } from '../../core/api/tcp.ts';
import { MAX_TCP_LINKS } from '../../core/limits.ts';
import { messageOf, Refusal } from '../../core/util/refusal.ts';
import { type Address, formatAddress } from './address.ts';
import type { Attach } from './pipe.ts';

const WINDOW_BYTES = 64 * 1024;
const CONNECT_TIMEOUT_MS = 10_000;
const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 4_000;

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ECONNRESET: 'the other side hung up',
  EHOSTUNREACH: 'that machine cannot be reached',
  ENETUNREACH: 'that network cannot be reached',
  ENOTFOUND: 'that name is not known',
  EAI_AGAIN: 'that name cannot be looked up',
  EADDRINUSE: 'the port is in use',
  EADDRNOTAVAIL: "that is not this machine's address",
  EACCES: 'that port needs privileges',
};

export interface Listener {
  address: Address;
  close(): void;
}

export type PeerState = Omit<Tcp['peers'][number], 'address'>;

/** All TCP links count towards one limit, however they came about. */
export class TcpLinks {
  readonly #attach: Attach;
  readonly #sockets = new Set<Socket>();

  constructor(attach: Attach) {
    this.#attach = attach;
  }

  async listen(address: Address, kind: 'tcp' | 'lan'): Promise<Listener> {
    const accepted = new Set<Socket>();
    const server = createServer((socket) => {
      accepted.add(socket.once('close', () => accepted.delete(socket)));
      this.#adopt(socket, kind);
    });
    try {
      await once(server.listen(address), 'listening');
    } catch (error) {
      throw new Refusal('cannotListen', `Cannot listen on ${formatAddress(address)}: ${causeOf(error)}.`);
    }
    // A connection that could not be accepted is the caller's to retry.
    server.on('error', () => undefined);
    const bound = server.address() as AddressInfo;
    return {
      address: { host: bound.address, port: bound.port },
      close: () => {
        server.close();
        for (const socket of accepted) socket.destroy();
      },
    };
  }

  /** Keeps a link to `address` up, and returns the function that stops that. */
  dial(address: Address, kind: 'tcp' | 'lan', onState: (state: PeerState) => void): () => void {
    let socket: Socket;
    let timer: NodeJS.Timeout;
    let retryMs = FIRST_RETRY_MS;
    const onGreeted = (): void => {
      retryMs = FIRST_RETRY_MS;
      onState({ state: 'connected', error: null });
    };
    const attempt = (): void => {
      let cause = CAUSES.ECONNRESET;
      socket = connect(address);
      timer = setTimeout(() => socket.destroy(new Error('there was no answer')), CONNECT_TIMEOUT_MS);
      socket.once('connect', () => {
        clearTimeout(timer);
        this.#adopt(socket, kind, onGreeted);
      });
      socket.on('error', (error) => {
        cause = causeOf(error);
      });
      socket.once('close', () => {
        clearTimeout(timer);
        if (stopped) return;
        timer = setTimeout(attempt, retryMs);
        retryMs = Math.min(2 * retryMs, LAST_RETRY_MS);
        onState({ state: 'retrying', error: cause ?? null });
      });
    };
    let stopped = false;
    attempt();
    return () => {
      stopped = true;
      clearTimeout(timer);
      socket.destroy();
    };
  }

  #adopt(socket: Socket, kind: 'tcp' | 'lan', onGreeted?: () => void): void {
    if (this.#sockets.size >= MAX_TCP_LINKS) {
      socket.on('error', () => undefined).destroy(tooManyLinks());
      return;
    }
    this.#sockets.add(socket.once('close', () => this.#sockets.delete(socket)));
    const address = formatAddress({ host: socket.remoteAddress ?? '', port: socket.remotePort ?? 0 });
    this.#attach({ kind, address, stream: socket.setNoDelay(), window: WINDOW_BYTES, onGreeted });
  }
}

export function tooManyLinks(): Refusal {
  return new Refusal('tooManyLinks', `A node keeps at most ${MAX_TCP_LINKS} TCP links.`);
}

function causeOf(error: unknown): string {
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
}
