/** Who gets a link slot, who loses one, and which of two links to one neighbour stays. */
import type { Uniform } from '../util/random.ts';

/** A link is safe from rotation for this long: time to swap stores and to vote a few times. */
export const TENURE_MS = 20_000;
/** From connection to welcome. */
export const HANDSHAKE_MS = 10_000;
const SHORTEST_TURN_MS = 30_000;

export interface SlotHolder {
  dialled: boolean;
  since: number;
}

/** How long until an adapter next makes room for someone new. */
export function untilNextTurn(uniform: Uniform): number {
  return SHORTEST_TURN_MS * (1 + uniform());
}

/** Whether this node's calls ask a full neighbour to make room. Its turn lasts until a call is welcomed. */
export function callsInsist(links: number, turnAt: number, now: number): boolean {
  return now >= turnAt || links === 0;
}

/** The link that gives way when this node rotates. */
export function longestServing<Link extends SlotHolder>(
  links: readonly Link[],
  now: number,
): Link | undefined {
  return links.filter(({ since }) => now - since >= TENURE_MS).sort((a, b) => a.since - b.since)[0];
}

/**
 * The link that gives way to a caller who insists. It is always another caller's, so that nobody can
 * surround a node merely by calling it again and again.
 */
export function displacedByCaller<Link extends SlotHolder>(
  links: readonly Link[],
  now: number,
): Link | undefined {
  return longestServing(
    links.filter(({ dialled }) => !dialled),
    now,
  );
}

/**
 * We dialled, and the neighbour that answered already has a link with us. If the two calls crossed, both
 * ends keep the one that the lower token made. Otherwise the old link stands: tokens travel in clear, and
 * repeating one must not unseat its owner.
 */
export function ourCallWins(existing: SlotHolder, ours: string, theirs: string, now: number): boolean {
  const crossed = !existing.dialled && now - existing.since < HANDSHAKE_MS;
  return crossed && ours < theirs;
}
