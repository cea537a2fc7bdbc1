import type { commands } from '../../../core/api/radio.ts';
import type { TcpLinks } from '../../links/tcp.ts';
import type { Context, Part } from '../context.ts';

export async function radioPart(_context: Context, _tcpLinks: TcpLinks): Promise<Part<typeof commands>> {
  return { handlers: {} };
}
