/** Checks a request against the API and hands it to its handler. */
import { type CommandName, commands, type Result } from '../../core/api.ts';
import { messageOf, Refusal } from '../../core/util/refusal.ts';
import type { Handlers } from './context.ts';

export async function dispatch(handlers: Handlers, request: unknown): Promise<Result> {
  try {
    const name = commandOf(request);
    const parsed = commands[name].input.safeParse(request);
    if (!parsed.success) {
      const [issue] = parsed.error.issues;
      throw new Refusal(
        'badRequest',
        `The field "${issue?.path.join('.')}" of ${name} is wrong: ${issue?.message}.`,
      );
    }
    const handler = handlers[name] as (input: unknown) => unknown;
    return { ok: true, value: await handler(parsed.data) };
  } catch (error) {
    return { ok: false, error: messageOf(error), code: codeOf(error) };
  }
}

export function codeOf(error: unknown): string {
  return error instanceof Refusal ? error.code : 'internal';
}

function commandOf(request: unknown): CommandName {
  const name =
    typeof request === 'object' && request !== null && 'command' in request ? request.command : null;
  if (typeof name === 'string' && Object.hasOwn(commands, name)) return name as CommandName;
  throw new Refusal('unknownCommand', `The command must be one of ${Object.keys(commands).join(', ')}.`);
}
