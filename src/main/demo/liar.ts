/** A neighbour that says hello, tells a wrong time every five seconds, and listens to nobody. */
import { randomInt } from 'node:crypto';
import type { Duplex } from 'node:stream';
import type { Lie } from '../../core/api/demo.ts';
import { MAX_OFFSET_MS, VOTE_INTERVAL_MS } from '../../core/clock/mesh-clock.ts';
import { encodeFrame, WIRE_VERSION } from '../../core/mesh/frames.ts';
import type { Actor } from './actor.ts';

export function startLiar(lie: Lie): Actor {
  const streams = new Set<Duplex>();
  const time = falseClock(lie);
  const tell = (stream: Duplex): void => void stream.write(encodeFrame({ type: 'clock', time: time() }));
  const timer = setInterval(() => streams.forEach(tell), VOTE_INTERVAL_MS);
  return {
    role: 'liar',
    time,
    attach: ({ stream }) => {
      streams.add(stream);
      stream.on('close', () => streams.delete(stream)).resume();
      stream.write(encodeFrame({ type: 'hello', version: WIRE_VERSION, nonce: randomInt(2 ** 47) }));
      tell(stream);
    },
    stop: () => clearInterval(timer),
  };
}

function falseClock(lie: Lie): () => number {
  const [error, start] = [plausibleError(), Date.now()];
  switch (lie) {
    case 'steady':
      return () => Date.now() + error;
    case 'erratic':
      return () => Date.now() + plausibleError();
    case 'frozen':
      return () => start;
    case 'tooFar':
      return () => Date.now() + 6 * MAX_OFFSET_MS;
  }
}

/** Minutes off, yet near enough to keep its vote. */
function plausibleError(): number {
  return randomInt(90_000, 240_000) * (randomInt(2) ? 1 : -1);
}
