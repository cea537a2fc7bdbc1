export interface Spot {
  x: number;
  y: number;
}

/** The radius of the outermost ring. */
export const REACH = 100;

/**
 * Places `count` marks around a centre, in as few rings as leave them room, and says how large each may be.
 * A ring takes a share of them that grows with its length.
 */
export function inRings(count: number): { spots: Spot[]; size: number } {
  let rings = 1;
  while (7 * rings * (rings + 1) + 2 < count) rings++;
  const upTo = (ring: number): number => Math.round((count * ring * (ring + 1)) / (rings * (rings + 1)));
  const spots = Array.from({ length: rings }, (_, inner) => {
    const [radius, seats] = [(REACH * (inner + 1.4)) / (rings + 0.4), upTo(inner + 1) - upTo(inner)];
    return Array.from({ length: seats }, (_, seat) => {
      const angle = (2 * Math.PI * (seat + inner / 2)) / seats;
      return { x: radius * Math.sin(angle), y: -radius * Math.cos(angle) };
    });
  });
  return { spots: spots.flat(), size: Math.min(10, 26 / (rings + 0.4)) };
}
