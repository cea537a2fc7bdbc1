/** What a simulation worker is asked, and what it answers. It does one job and ends. */
import type { Figures, Point, Scenario, Simulation, Watch } from '../../core/api/simulator.ts';

export type Job =
  { type: 'measure'; scenario: Scenario; tracePath: string | undefined } | { type: 'watch'; watch: Watch };

export interface Measured {
  figures: Figures;
  relayAt: Point[];
}

export type Report =
  | { type: 'progress'; share: number }
  | ({ type: 'measured' } & Measured)
  | { type: 'picture'; simulation: Simulation }
  | { type: 'refused'; code: string; error: string };
