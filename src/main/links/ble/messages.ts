/** What the node and a radio process say to each other. The radio moves chunks; the node decides. */
import type { Adapter, LinkFailure, Phy, Problem, RadioChoices } from '../../../core/api/radio.ts';

/** Where a radio process finds its controller. */
export type Source =
  | { kind: 'socket'; name: string }
  | { kind: 'kernel'; name: string; take: boolean }
  | { kind: 'native'; name: string };

export interface RadioConfig {
  source: Source;
  stack: RadioChoices['bleStack'];
  boost: boolean;
  /** Use the Coded PHY too, if the controller has it. */
  longRange: boolean;
  /** Only find out whether it would work: transmit nothing. */
  probe: boolean;
}

export type Order =
  | { type: 'start'; config: RadioConfig }
  /** Answered by `opened` or `dialFailed`. One at a time. */
  | { type: 'dial'; peer: string }
  | { type: 'send'; link: number; chunk: Uint8Array }
  | { type: 'close'; link: number }
  /** With every slot taken, a little scanning is enough. */
  | { type: 'full'; full: boolean }
  /** Drop every connection and take a new address. */
  | { type: 'renew' }
  | { type: 'stop' };

/** What two controllers have agreed on. `dataLength` is for what this end sends. */
export interface Terms {
  phy: Phy;
  dataLength: number;
  intervalMs: number;
}

export type LinkReport =
  | { type: 'heard'; peer: string; dBm: number | null; longRange: boolean }
  | { type: 'opened'; link: number; peer: string; dialled: boolean; chunkBytes: number }
  | { type: 'dialFailed'; peer: string; cause: LinkFailure }
  /** Why a connection is ending, where the radio knows. */
  | { type: 'failure'; cause: LinkFailure }
  | { type: 'received'; link: number; chunk: Uint8Array }
  | { type: 'signal'; link: number; dBm: number | null; terms: Terms | null }
  | { type: 'closed'; link: number };

/** Reported again whenever any of it changes. */
export type Readiness = Pick<Adapter, 'address' | 'power' | 'abilities' | 'advertising'>;

export type Report =
  LinkReport | { type: 'alive' } | ({ type: 'ready' } & Readiness) | { type: 'problem'; problem: Problem };

/** A reason for which a radio cannot work, as opposed to a bug. */
export class Unavailable extends Error {
  readonly problem: Problem;

  constructor(problem: Problem) {
    super(problem);
    this.problem = problem;
  }
}
