import { startTransition, useCallback, useEffect, useState } from 'react';
import type { Sample } from '../../core/api/monitor.ts';
import type { Result } from '../../core/api.ts';
import type { Span } from '../../core/monitor/spans.ts';
import { call, connection } from '../node/client.ts';
import { mirror } from '../state/mirror.ts';

export const monitor = mirror('monitor', (event) => event.monitor);

// The last figures of a node that has gone would pass for live ones.
connection.subscribe(() => {
  if (connection.get() !== 'connected') monitor.set(null);
});

/**
 * A history, asked for again with each snapshot. The window adds nothing up itself, so it is right at once
 * after a sleep or a lost connection, and holds no more than the node does. `ask` must keep its identity.
 */
export function useHistory<Item>(ask: () => Promise<Result<Item[]>>): Item[] {
  const [items, setItems] = useState<Item[]>([]);
  useEffect(() => {
    let wanted = true;
    async function refresh(): Promise<void> {
      if (document.hidden) return;
      const result = await ask();
      // As a transition, drawing the charts gives way to input and to frames.
      if (wanted && result.ok) startTransition(() => setItems(result.value));
    }
    void refresh();
    const unsubscribe = monitor.subscribe(refresh);
    return () => {
      wanted = false;
      unsubscribe();
    };
  }, [ask]);
  return items;
}

export function useSeries(span: Span): Sample[] {
  return useHistory(useCallback(() => call('series', { span }), [span]));
}
