import type { commands } from '../../../core/api/demo.ts';
import type { Context, Part } from '../context.ts';

export function demoPart(_context: Context): Part<typeof commands> {
  return { handlers: {} };
}
