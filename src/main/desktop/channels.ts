/** Every IPC channel. New features add commands and events to the API, not channels. */
export const CHANNELS = {
  /** Window to node: a request, answered with a result. */
  call: 'fosam:call',
  /** Node to window. */
  event: 'fosam:event',
  /** Window to desktop: come to the front, which a page's own `focus()` does not do in Electron. */
  raise: 'fosam:raise',
} as const;
