import type { commands } from '../../../core/api/simulator.ts';
import type { Context, Part } from '../context.ts';

export function simulatorPart(_context: Context): Part<typeof commands> {
  return { handlers: {} };
}
