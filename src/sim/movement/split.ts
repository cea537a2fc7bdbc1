/** Two crowds out of each other's range, whose clocks are a gap apart, joined later by a few links. */
import type { Scenario } from '../../core/api/simulator.ts';
import { shuffled, stream } from '../prng.ts';
import type { Movement, Wiring } from './movement.ts';
import { grid } from './static.ts';

/** By then each crowd agrees with itself. */
const JOINED_AT_SECOND = 60;

export function splitCrowd({ users, density, range, bridges, seed }: Scenario, duration: number): Movement {
  const west = grid(Math.ceil(users / 2), density);
  const border = west.reduce((most, { x }) => Math.max(most, x), 0) + 2 * range;
  const east = grid(users - west.length, density).map((spot) => ({ ...spot, x: spot.x + border }));
  const spots = [...west, ...east];
  const indices = [...spots.keys()];
  const uniform = stream(seed, 'bridges');
  const behind = shuffled(indices.slice(0, west.length), uniform);
  const ahead = shuffled(indices.slice(west.length), uniform);
  const wiring: Wiring[] = ahead
    .slice(0, bridges)
    .map((b, i) => ({ at: 1000 * JOINED_AT_SECOND, a: behind[i] as number, b, up: true }));
  return {
    spots,
    duration,
    samplePositions: spots,
    ahead: new Set(ahead),
    advance: (second) => (second === JOINED_AT_SECOND ? wiring : []),
  };
}
