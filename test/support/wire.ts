/** The wire, from outside: recording a link, and playing a neighbour by hand. */
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { decodeFrame, encodeFrame, FrameSplitter } from '../../src/core/mesh/frames.ts';

const dial = (address) => connect(Number(address.split(':')[1]), '127.0.0.1');

export const framesIn = (bytes) => new FrameSplitter().push(bytes).map(decodeFrame);
export const packetsIn = (bytes) =>
  framesIn(bytes).flatMap((frame) => (frame.packet ? [new Uint8Array(frame.packet)] : []));

/** A TCP proxy to `address` that records both directions. */
export async function tap(address) {
  const [up, down] = [[], []];
  const server = createServer((inner) => {
    const outer = dial(address);
    for (const [from, to, log] of [
      [inner, outer, up],
      [outer, inner, down],
    ]) {
      from.setNoDelay();
      from
        .on('data', (chunk) => log.push(chunk))
        .on('error', () => {})
        .on('close', () => to.destroy());
      from.pipe(to);
    }
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return {
    listen: `127.0.0.1:${server.address().port}`,
    up: () => Buffer.concat(up),
    down: () => Buffer.concat(down),
  };
}

export async function rawNeighbour(address) {
  const socket = dial(address).setNoDelay().unref();
  const heard = [];
  socket.on('data', (chunk) => heard.push(chunk)).on('error', () => {});
  await once(socket, 'connect');
  const say = (frame) => socket.write(encodeFrame(frame));
  say({ type: 'hello', version: 1, nonce: 1 });
  return { socket, say, frames: () => framesIn(Buffer.concat(heard)) };
}
