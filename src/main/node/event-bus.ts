import type { ApiEvent, Endpoint } from '../../core/api.ts';

/** The two ends of a node's events. */
export interface EventBus extends Pick<Endpoint, 'subscribe'> {
  emit(event: ApiEvent): void;
}

export function createEventBus(): EventBus {
  const listeners = new Set<(event: ApiEvent) => void>();
  return {
    emit(event) {
      for (const listener of listeners) listener(event);
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}
