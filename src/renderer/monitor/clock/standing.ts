import { CircleCheck, Ellipsis, MoveHorizontal, Snowflake, Split, TriangleAlert } from 'lucide-react';
import type { WatchedNeighbour } from '../../../core/api/monitor.ts';
import { IN_SYNC_MS } from '../../../core/clock/mesh-clock.ts';
import type { Look } from '../../ui/Signal.tsx';

export const STANDINGS = {
  unknown: { icon: Ellipsis },
  inSync: { icon: CircleCheck, tone: 'good' },
  apart: { icon: MoveHorizontal },
  split: { icon: Split, tone: 'warning' },
  tooFar: { icon: TriangleAlert, tone: 'warning' },
  frozen: { icon: Snowflake, tone: 'warning' },
} satisfies Record<string, Look>;

export function standingOf({ clock, clockOffsetMs, split }: WatchedNeighbour): keyof typeof STANDINGS {
  if (clock !== 'voting') return clock;
  if (split) return 'split';
  return Math.abs(clockOffsetMs ?? 0) <= IN_SYNC_MS ? 'inSync' : 'apart';
}

export function isFlagged(neighbour: WatchedNeighbour): boolean {
  const look: Look = STANDINGS[standingOf(neighbour)];
  return look.tone === 'warning';
}
