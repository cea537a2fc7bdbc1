/** Contacts with a start and an end, as links that come and go. */
import type { Link, Row } from './source.ts';

/**
 * Takes an "up" and a "down" for each contact. Both devices may log one meeting, at times that differ,
 * so a link is live for as long as any of its contacts is.
 */
export function* joinOverlaps(sorted: Iterable<Row>): Generator<Link> {
  const open = new Map<string, number>();
  for (const row of sorted) {
    if (row.kind === 'position') continue;
    const key = [row.a, row.b].sort().join('\n');
    const count = (open.get(key) ?? 0) + (row.kind === 'up' ? 1 : -1);
    open.set(key, count);
    if (count === (row.kind === 'up' ? 1 : 0)) yield row;
  }
}
