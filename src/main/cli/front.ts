/** What a running node says once it is ready. A relay has no card or fingerprint. */
export interface Ready {
  card: string | null;
  fingerprint: string | null;
  listen: string | null;
  ui: string | null;
}

/** How a running node shows itself on the terminal. */
export interface Front {
  ready(ready: Ready, kind: 'chat' | 'relay' | 'demo'): void;
  close(): void;
}
