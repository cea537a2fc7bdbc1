/** The way to a controller: H4 on a pair of streams, from a Unix socket or from the Linux helper. */
import { connect } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import type { Problem } from '../../../../core/api/radio.ts';

export interface Transport {
  input: Readable;
  output: Writable;
  ended: Promise<Problem | null>;
}

export function connectSocket(path: string): Transport {
  const socket = connect({ path });
  const ended = new Promise<Problem>((resolve) => {
    socket.on('error', ({ code }: NodeJS.ErrnoException) => code === 'EACCES' && resolve('noPermission'));
    socket.on('close', () => resolve('noAdapter'));
  });
  return { input: socket, output: socket, ended };
}
