/** The API as lines or messages of JSON: `{id, command, ...input}` in, `{id, ...Result}` out. */
import type { Endpoint, Result } from '../../core/api.ts';

/** The `id` is null when the request had none that could be echoed. */
export type JsonAnswer = { id: string | number | null } & Result;

/** Never rejects, whatever the text. */
export async function answerJson(endpoint: Endpoint, text: string): Promise<JsonAnswer> {
  const fields = parseObject(text);
  if (!fields) return malformed('A request must be one JSON object.');

  const { id = null, ...request } = fields;
  if (id !== null && typeof id !== 'string' && typeof id !== 'number') {
    return malformed('The id of a request must be a number or a string.');
  }
  return { id, ...(await endpoint.call(request)) };
}

function parseObject(text: string): Record<string, unknown> | null {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null && !Array.isArray(value) ? { ...value } : null;
  } catch {
    // The parser's own message quotes its input, which may be a private text.
    return null;
  }
}

function malformed(error: string): JsonAnswer {
  return { id: null, ok: false, error, code: 'badRequest' };
}
