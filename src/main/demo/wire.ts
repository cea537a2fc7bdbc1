/** A link inside this process. It carries the same bytes as a radio would, and touches no socket. */
import { Duplex } from 'node:stream';
import type { Attach } from '../links/pipe.ts';

const WINDOW_BYTES = 64 * 1024;

export interface Terminal {
  /** What the other end shows as the address. */
  label: string;
  attach: Attach;
}

/** Links the two, and returns the function that cuts the link. */
export function wire(a: Terminal, b: Terminal): () => void {
  const atA: Duplex = endTowards(() => atB);
  const atB: Duplex = endTowards(() => atA);
  a.attach({ kind: 'virtual', address: b.label, stream: atA, window: WINDOW_BYTES });
  b.attach({ kind: 'virtual', address: a.label, stream: atB, window: WINDOW_BYTES });
  return () => void atA.destroy();
}

function endTowards(other: () => Duplex): Duplex {
  return new Duplex({
    read: () => undefined,
    // Never at once: a node must finish with one event before the answer to it arrives.
    write: (chunk: Uint8Array, _encoding, done) => {
      setImmediate(() => {
        other().push(chunk);
        done();
      });
    },
    destroy: (error, done) => {
      other().destroy();
      done(error);
    },
  });
}
