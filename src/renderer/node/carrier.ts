import type { ApiEvent, CommandName, Endpoint, Result } from '../../core/api.ts';

declare global {
  interface Window {
    /** Set by the preload script under Electron; absent in a browser. */
    fosam?: Endpoint;
    /** Brings the desktop app's window to the front. */
    raiseFosam?: () => Promise<void>;
  }
}

export type Connection = 'connecting' | 'connected' | 'lost' | 'noToken';

/** Takes a request to the node and brings back its result. */
export type Carrier = (request: { command: CommandName }) => Promise<Result>;

export interface CarrierListener {
  onEvent(event: ApiEvent): void;
  onConnection(connection: Connection): void;
}
