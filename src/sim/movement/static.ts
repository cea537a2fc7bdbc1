/** The paper's static model: a sit-in, on a square grid. */
import type { Scenario } from '../../core/api/simulator.ts';
import type { Movement, Spot } from './movement.ts';

/** Fills a square row by row, from the origin. */
export function grid(count: number, density: number): Spot[] {
  const columns = Math.ceil(Math.sqrt(count));
  const spacing = 1 / Math.sqrt(density);
  return Array.from({ length: count }, (_, i) => ({
    x: (i % columns) * spacing,
    y: Math.floor(i / columns) * spacing,
    present: true,
  }));
}

export function staticCrowd({ users, density }: Scenario, duration: number): Movement {
  const spots = grid(users, density);
  return { spots, duration, samplePositions: spots, advance: () => [] };
}
