/** Where relays go when nobody says: each in the middle of its own part of the crowd (Lloyd's k-means). */
import type { Point } from '../../core/api/simulator.ts';

const ROUNDS = 20;

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

export function placeRelays(count: number, samplePositions: Point[]): Point[] {
  let relays = farApart(count, samplePositions);
  for (let round = 0; round < ROUNDS && count > 0; round++) {
    const parts = new Map<Point, Point[]>(relays.map((relay) => [relay, []]));
    for (const haunt of samplePositions) {
      const nearest = relays.reduce((a, b) => (distance(a, haunt) <= distance(b, haunt) ? a : b));
      parts.get(nearest)?.push(haunt);
    }
    relays = [...parts].map(([relay, part]) => (part.length > 0 ? centre(part) : relay));
  }
  return relays.map(({ x, y }) => ({ x: Math.round(10 * x) / 10, y: Math.round(10 * y) / 10 }));
}

/** Each next point is the one furthest from those chosen. */
function farApart(count: number, samplePositions: Point[]): Point[] {
  const candidates = samplePositions.map((point) => ({ point, room: Number.POSITIVE_INFINITY }));
  return Array.from({ length: count }, () => {
    const { point } = candidates.reduce((a, b) => (a.room >= b.room ? a : b));
    for (const other of candidates) other.room = Math.min(other.room, distance(other.point, point));
    return { x: point.x, y: point.y };
  });
}

function centre(points: Point[]): Point {
  const mean = (axis: 'x' | 'y'): number => points.reduce((sum, p) => sum + p[axis], 0) / points.length;
  return { x: mean('x'), y: mean('y') };
}
