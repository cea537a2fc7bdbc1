/**
 * recharts finishes a drawing in effects, which React cannot slice, so six charts that change together make
 * one long frame. Here they queue, and each gets a frame to itself.
 */
import { type ReactNode, startTransition, useEffect, useState } from 'react';

const TURN_MS = 70;

/** What each chart has yet to show. A newer drawing replaces an older one and keeps its place. */
const waiting = new Map<(drawing: ReactNode) => void, ReactNode>();
let busy = false;

function takeTurn(): void {
  const [next] = waiting;
  busy = next !== undefined;
  if (!next) return;
  const [show, drawing] = next;
  waiting.delete(show);
  startTransition(() => show(drawing));
  setTimeout(takeTurn, TURN_MS);
}

export function InTurn({ children }: { children: ReactNode }): ReactNode {
  const [shown, show] = useState<ReactNode>(null);
  useEffect(() => {
    waiting.set(show, children);
    if (!busy) takeTurn();
  }, [children]);
  return shown;
}
