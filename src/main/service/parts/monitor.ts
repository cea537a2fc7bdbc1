import type { commands } from '../../../core/api/monitor.ts';
import type { Account } from '../account.ts';
import type { Context, Part } from '../context.ts';

export function monitorPart(_context: Context, _account: Account): Part<typeof commands> {
  return { handlers: {} };
}
