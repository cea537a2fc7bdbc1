/** Where the users are as time passes, and which links the scenario itself lays between them. */
import type { Point } from '../../core/api/simulator.ts';
import type { TraceReading } from '../../core/api/trace.ts';

export interface Spot extends Point {
  /** Someone who has yet to come, or has left, has no links and is not measured. */
  present: boolean;
}

/** A link that comes or goes, `at` milliseconds into the run. */
export interface Wiring {
  at: number;
  a: number;
  b: number;
  up: boolean;
}

export interface Movement {
  /** One for each user. `advance` moves them. */
  readonly spots: Spot[];
  /** In seconds. */
  readonly duration: number;
  /** Where people spend their time, for placing relays. Null if the spots are not real positions. */
  readonly samplePositions: Point[] | null;
  /** The users whose clocks start a gap ahead of the rest. */
  readonly ahead?: ReadonlySet<number>;
  /** What was read, if it comes from a trace. */
  readonly reading?: TraceReading;
  /** Moves everyone to where they are at `second`, and returns the wiring up to the next one. */
  advance(second: number): Wiring[];
}
