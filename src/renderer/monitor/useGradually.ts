import { startTransition, useEffect, useState } from 'react';

/** More than a window shows at once. */
const AT_A_TIME = 24;
const PAUSE_MS = 80;

/** A long list, a screenful more at each step: laying out a hundred new rows would take one long frame. */
export function useGradually<Item>(items: Item[]): Item[] {
  const [limit, setLimit] = useState(AT_A_TIME);
  const complete = limit >= items.length;
  useEffect(() => {
    if (complete) return;
    const timer = setTimeout(() => startTransition(() => setLimit(limit + AT_A_TIME)), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [complete, limit]);
  return items.slice(0, limit);
}
