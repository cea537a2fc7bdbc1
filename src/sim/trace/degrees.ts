/** Latitude and longitude as metres east and north of the trace's middle. */
import type { Row, Source } from './source.ts';

export const DEGREE_LIMITS = { lat: 90, lon: 180 };

const EARTH_RADIUS = 6_371_009;
const RADIANS = Math.PI / 180;

/**
 * Takes rows with the longitude in x and the latitude in y. The projection is stereographic, which keeps a radio's
 * range round, knows no date line, and stretches lengths by under 1% as far as 1,000 km from the middle.
 */
export function projected({ understood, rows }: Source): Source {
  const origin = middleOf(rows());
  const [sin, cos] = [Math.sin(origin.lat * RADIANS), Math.cos(origin.lat * RADIANS)];
  return {
    understood: { ...understood, origin },
    *rows() {
      for (const row of rows()) {
        if (row.kind !== 'position') continue;
        const [outward, east, polar] = directionOf(row.y, row.x - origin.lon);
        // The far side of the Earth would be infinitely far.
        const scale = (2 * EARTH_RADIUS) / Math.max(1 + sin * polar + cos * outward, 1e-4);
        yield { ...row, x: scale * east, y: scale * (cos * polar - sin * outward) };
      }
    },
  };
}

function directionOf(lat: number, lon: number): [number, number, number] {
  const fromAxis = Math.cos(lat * RADIANS);
  return [fromAxis * Math.cos(lon * RADIANS), fromAxis * Math.sin(lon * RADIANS), Math.sin(lat * RADIANS)];
}

/** Rounded, so that it can be quoted and does not depend on the order of the rows. */
function middleOf(rows: Iterable<Row>): { lat: number; lon: number } {
  let [x, y, z] = [0, 0, 0];
  for (const row of rows) {
    if (row.kind !== 'position') continue;
    const [dx, dy, dz] = directionOf(row.y, row.x);
    [x, y, z] = [x + dx, y + dy, z + dz];
  }
  const degrees = (angle: number): number => Number((angle / RADIANS).toFixed(3));
  return { lat: degrees(Math.atan2(z, Math.hypot(x, y))), lon: degrees(Math.atan2(y, x)) };
}
