/** Which PHYs a connection may use. 2M is twice as fast as 1M but needs a stronger signal; Coded is the reverse. */
import type { Phy } from '../../../../core/api/radio.ts';
import { PHY_BIT } from './packets.ts';

export type Distance = 'near' | 'middle' | 'far';

/** A connection is further away below the first, and nearer again above the second. */
const MIDDLE_DBM = { below: -82, above: -75 };
const FAR_DBM = { below: -88, above: -80 };

export function distanceAt(dBm: number, before: Distance): Distance {
  if (dBm < (before === 'far' ? FAR_DBM.above : FAR_DBM.below)) return 'far';
  return dBm < (before === 'near' ? MIDDLE_DBM.below : MIDDLE_DBM.above) ? 'middle' : 'near';
}

/**
 * A mask of the `usable` PHYs. The controllers choose among those that both ends allow, so the end that hears
 * worse has its way, and two that disagree do not take turns at changing it.
 */
export function allowedPhys(usable: readonly Phy[], distance: Distance, current: Phy = '1M'): number {
  const all = usable.reduce((mask, phy) => mask | PHY_BIT[phy], 0);
  if (distance === 'near') return all;
  // By way of 1M, because a neighbour without Coded would otherwise stay on 2M.
  if (distance === 'far' && all & PHY_BIT.coded && current !== '2M') return PHY_BIT.coded;
  return all & ~PHY_BIT['2M'];
}
