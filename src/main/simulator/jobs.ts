/** What a simulation worker is asked, and what it answers. It does one job and ends. */
import type { Figures, Point, Scenario, Simulation, Watch } from '../../core/api/simulator.ts';
import type { TraceOptions, TraceReading } from '../../core/api/trace.ts';

export interface TraceOnDisk {
  path: string;
  options: TraceOptions;
}

export type Job =
  { type: 'measure'; scenario: Scenario; trace: TraceOnDisk | undefined } | { type: 'watch'; watch: Watch };

export interface Measured {
  figures: Figures;
  relayAt: Point[];
  trace: TraceReading | undefined;
}

export type Report =
  | { type: 'progress'; share: number }
  | ({ type: 'measured' } & Measured)
  | { type: 'picture'; simulation: Simulation }
  | { type: 'refused'; code: string; error: string };
