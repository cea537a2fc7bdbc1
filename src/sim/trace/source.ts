/** What the reader of each format gives. */
import type { Point } from '../../core/api/simulator.ts';
import type { TraceReading } from '../../core/api/trace.ts';

/** A row of a contact list stands for a link that lasts this long. */
export const CONTACT_SECONDS = 20;

export interface Link {
  kind: 'up' | 'down' | 'contact';
  time: number;
  a: string;
  b: string;
}

export interface Waypoint extends Point {
  time: number;
}

export interface Position extends Waypoint {
  kind: 'position';
  node: string;
}

/** In seconds and metres. */
export type Row = Link | Position;

export interface Source {
  understood: Omit<TraceReading, 'nodes' | 'first' | 'last'>;
  /** From the start, in any order, but a node's rows of one moment stay in theirs. */
  rows(): IterableIterator<Row>;
}

/** On the straight line from one waypoint to a later one. */
export function between(from: Waypoint, to: Waypoint, time: number): Point {
  const share = (time - from.time) / (to.time - from.time);
  return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
}
