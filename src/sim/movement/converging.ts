/** The paper's converging model: groups walk in from all sides, stand together on the grid, and leave. */
import type { Point, Scenario } from '../../core/api/simulator.ts';
import { stream } from '../prng.ts';
import type { Movement } from './movement.ts';
import { grid } from './static.ts';

/** A group is a square of the grid, with at most this many people along a side. */
const GROUP_SIDE = 5;
const SLOWEST_M_PER_S = 1;
const FASTEST_M_PER_S = 1.4;
/** A short run shortens both walks. */
const WALK_IN = { seconds: 180, share: 0.3 };
const WALK_OUT = { seconds: 120, share: 0.2 };

export function convergingCrowd({ users, density, seed }: Scenario, duration: number): Movement {
  const places = grid(users, density);
  const velocities = groupVelocities(users, seed);
  const arrival = Math.min(WALK_IN.seconds, WALK_IN.share * duration);
  const departure = duration - Math.min(WALK_OUT.seconds, WALK_OUT.share * duration);
  const spots = places.map((place) => ({ ...place }));
  return {
    spots,
    duration,
    samplePositions: places,
    advance(second) {
      const secondsAway = Math.max(arrival - second, second - departure, 0);
      for (const [i, spot] of spots.entries()) {
        const [place, velocity] = [places[i] as Point, velocities[i] as Point];
        spot.x = place.x + velocity.x * secondsAway;
        spot.y = place.y + velocity.y * secondsAway;
      }
      return [];
    },
  };
}

/** Each user's velocity when leaving. Groups get evenly spaced headings, so they meet only at the centre. */
function groupVelocities(users: number, seed: number): Point[] {
  const uniform = stream(seed, 'walks');
  const columns = Math.ceil(Math.sqrt(users));
  const side = Math.min(GROUP_SIDE, Math.ceil(columns / 2));
  const blocks = Math.ceil(columns / side);
  const velocities = Array.from({ length: blocks ** 2 }, (_, group) => {
    const heading = (2 * Math.PI * group) / blocks ** 2;
    const speed = SLOWEST_M_PER_S + (FASTEST_M_PER_S - SLOWEST_M_PER_S) * uniform();
    return { x: speed * Math.cos(heading), y: speed * Math.sin(heading) };
  });
  return Array.from({ length: users }, (_, i) => {
    const [column, row] = [Math.floor((i % columns) / side), Math.floor(i / columns / side)];
    return velocities[row * blocks + column] as Point;
  });
}
