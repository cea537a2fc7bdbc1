import type { CommandName, Endpoint, Input, Output } from '../../core/api.ts';
import { Refusal } from '../../core/util/refusal.ts';

/** A command for code in the same process as its node: typed, and a refusal is thrown. */
export async function ask<Name extends CommandName>(
  node: Pick<Endpoint, 'call'>,
  command: Name,
  input: Input<Name>,
): Promise<Output<Name>> {
  const result = await node.call({ command, ...input });
  if (!result.ok) throw new Refusal(result.code, result.error);
  return result.value as Output<Name>;
}
