/** What the ratchet holds and what it has erased. All of it follows from its oldest epoch; no key is read. */
import type { Keys, TreeRow } from '../api/monitor.ts';
import { EPOCH_MS, epochAt, keysAheadMs, startOf, targetEpoch } from '../clock/epoch.ts';
import type { MeshTime } from '../clock/mesh-time.ts';
import { CHILDREN, contains, coverFrom, DEPTH, span, type TreeNode } from '../crypto/tree.ts';
import { LIFETIMES } from '../limits.ts';

export type KeyState = Pick<Keys, 'oldestEpoch' | 'erasedAt'>;

export function describeKeys({ oldestEpoch, erasedAt }: KeyState, now: MeshTime): Keys {
  const cover = coverFrom(oldestEpoch);
  const epoch = epochAt(now.mesh);
  const meshOffset = now.mesh - now.system;
  return {
    oldestEpoch,
    erasedAt,
    // A longer lifetime names a later epoch, whose key outlives that of the moment of sealing.
    safeBefore: LIFETIMES.map((lifetime) => ({
      lifetime,
      time: startOf(oldestEpoch - (targetEpoch(now.mesh, lifetime) - epoch)) - meshOffset,
    })),
    aheadMs: keysAheadMs(oldestEpoch, now.mesh),
    held: cover.length,
    tree: Array.from({ length: DEPTH }, (_, level) => rowAt(level + 1, epoch, oldestEpoch, cover)),
  };
}

function rowAt(depth: number, epoch: number, oldest: number, cover: TreeNode[]): TreeRow {
  const start = epoch - (epoch % span(depth - 1));
  const cells = Array.from({ length: CHILDREN }, (_, child): TreeRow['cells'][number] => {
    const first = start + child * span(depth);
    if (first < oldest) return contains({ depth, first }, oldest) ? 'opened' : 'erased';
    return cover.some((held) => held.depth === depth && held.first === first) ? 'held' : 'derivable';
  });
  return { spanMs: span(depth) * EPOCH_MS, cells, current: Math.floor((epoch - start) / span(depth)) };
}
