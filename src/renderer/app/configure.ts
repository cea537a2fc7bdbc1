import type { Input } from '../../core/api.ts';
import { call } from '../node/client.ts';
import { notify } from '../state/notices.ts';

/** Changes settings from a control that has no room for an error of its own. */
export async function configure(changes: Input<'configure'>): Promise<void> {
  const result = await call('configure', changes);
  if (!result.ok) notify(result.error);
}
