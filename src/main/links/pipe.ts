/** A link of any kind, as the node sees it: an ordered, reliable stream of bytes to one neighbour. */
import type { Duplex } from 'node:stream';
import type { Neighbour } from '../../core/api/mesh.ts';
import type { Terms } from './ble/messages.ts';

export interface Pipe {
  kind: Neighbour['kind'];
  /** For display on this machine only. */
  address: string;
  /**
   * A write's callback must wait until its bytes have left. When the node drops the link it destroys the
   * stream with a `Refusal` that says why.
   */
  stream: Duplex;
  /** How many bytes may wait in the stream: about a tenth of a second's worth, so that beacons stay fresh. */
  window: number;
  /** The last signal strength in dBm, where there is such a thing. */
  signal?: () => number | null;
  /** Bluetooth: how the link runs now. The terms are null where the operating system keeps them to itself. */
  details?: () => { dialled: boolean; chunkBytes: number; resentChunks: number; terms: Terms | null };
  /** The other end has turned out to speak FoSAM. */
  onGreeted?: () => void;
}

export type Attach = (pipe: Pipe) => void;
