/** What the node and a radio process say to each other. The radio moves chunks; the node decides. */
import type { Adapter, Problem, RadioChoices } from '../../../core/api/radio.ts';

/** Where a radio process finds its controller. */
export type Source =
  | { kind: 'socket'; name: string }
  | { kind: 'kernel'; name: string; take: boolean }
  | { kind: 'native'; name: string };

export interface RadioConfig {
  source: Source;
  stack: RadioChoices['bleStack'];
  boost: boolean;
  /** Only find out whether it would work: take nothing and transmit nothing. */
  probe: boolean;
}

export type Order =
  | { type: 'start'; config: RadioConfig }
  /** Answered by `opened` or `dialFailed`. One at a time. */
  | { type: 'dial'; peer: string }
  | { type: 'send'; link: number; chunk: Uint8Array }
  | { type: 'close'; link: number }
  /** Drop every connection and take a new address. */
  | { type: 'renew' }
  | { type: 'stop' };

export type LinkReport =
  | { type: 'heard'; peer: string; dBm: number | null }
  | { type: 'opened'; link: number; peer: string; dialled: boolean; chunkBytes: number }
  | { type: 'dialFailed'; peer: string }
  | { type: 'received'; link: number; chunk: Uint8Array }
  | { type: 'signal'; link: number; dBm: number | null }
  | { type: 'closed'; link: number };

export type Report =
  | LinkReport
  | { type: 'alive' }
  | ({ type: 'ready' } & Pick<Adapter, 'address' | 'power'>)
  | { type: 'problem'; problem: Problem };

/** A reason for which a radio cannot work, as opposed to a bug. */
export class Unavailable extends Error {
  readonly problem: Problem;

  constructor(problem: Problem) {
    super(problem);
    this.problem = problem;
  }
}
