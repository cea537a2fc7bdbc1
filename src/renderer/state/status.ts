import { connection } from '../node/client.ts';
import { mirror } from './mirror.ts';

export const status = mirror('status', (event) => event.status);

// A node that has gone has no links and no sync, whatever it said last.
connection.subscribe(() => {
  if (connection.get() !== 'connected') status.set(null);
});
