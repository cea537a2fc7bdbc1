import { LIFETIMES, type Lifetime } from '../limits.ts';
import { type LocalTime, targetEpoch } from './epoch.ts';

export interface MeshTime extends LocalTime {
  mesh: number;
}

/** The shortest lifetime that lasts as long as a packet for `epoch` still will. */
export function lifetimeLeft(epoch: number, meshTime: number): Lifetime {
  return LIFETIMES.find((lifetime) => targetEpoch(meshTime, lifetime) >= epoch) ?? 3600;
}
