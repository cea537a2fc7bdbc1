import type { CommandName, Input } from '../../core/api.ts';
import { notify } from '../state/notices.ts';
import { call } from './client.ts';

/** For a button with no form around it to show a refusal in. Says whether it was done. */
export async function act<Name extends CommandName>(command: Name, input: Input<Name>): Promise<boolean> {
  const result = await call(command, input);
  if (!result.ok) notify(result.error);
  return result.ok;
}
