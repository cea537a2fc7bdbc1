/** How a device is drawn. Each state has a shape of its own, so colour only repeats it. */
import type { Dot } from '../../core/api/simulator.ts';
import { IN_SYNC_MS } from '../../core/clock/mesh-clock.ts';

/** Outlines around the origin, for a mark of radius `r`. */
const circle = (r: number): string => `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
const square = (r: number): string => `m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`;
const triangle = (r: number): string => `m0 ${-r}l${r} ${2 * r}h${-2 * r}z`;

export const SHAPES = {
  agrees: (r: number): string => circle(0.8 * r),
  ahead: triangle,
  behind: (r: number): string => triangle(-r),
  unreached: (r: number): string => circle(0.35 * r),
  reached: (r: number): string => circle(0.8 * r),
  liar: (r: number): string => `m${-r} ${-r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`,
  relay: (r: number): string => square(1.4 * r),
  sender: (r: number): string => circle(2 * r),
  recipient: (r: number): string =>
    `m0 ${-2.4 * r}l${2.4 * r} ${2.4 * r}l${-2.4 * r} ${2.4 * r}l${-2.4 * r} ${-2.4 * r}z`,
};
export type Mark = keyof typeof SHAPES;

/** The clocks, or the followed message as it stood this long after it was written. */
export type Showing = 'clocks' | { atMs: number };

export function marksOf({ role, offsetMs, reachedMs, part }: Dot, showing: Showing): Mark[] {
  const frame: Mark[] = role === 'relay' ? ['relay'] : [];
  if (showing !== 'clocks') {
    return [
      reachedMs !== null && reachedMs <= showing.atMs ? 'reached' : 'unreached',
      ...frame,
      ...(part ? [part] : []),
    ];
  }
  if (role === 'liar') return ['liar'];
  return [Math.abs(offsetMs) <= IN_SYNC_MS ? 'agrees' : offsetMs > 0 ? 'ahead' : 'behind', ...frame];
}

/** Clocks that are further off are drawn more strongly. */
export function isFaint({ role, offsetMs }: Dot, mark: Mark): boolean {
  return role !== 'liar' && (mark === 'ahead' || mark === 'behind') && Math.abs(offsetMs) < 15_000;
}
