import i18next from 'i18next';
import type { Result } from '../../core/api.ts';

/** A failure of the carrier, in the same shape as a refusal by the node. */
export function refusal(code: 'unreachable' | 'interrupted'): Result<never> {
  return { ok: false, code, error: i18next.t(`node:${code}`) };
}

/**
 * The node speaks English. Every other language words a refusal or a warning by its code, and may quote the
 * node's sentence for a detail such as a line number.
 */
export function inUsersWords(code: string, sentence: string): string {
  const key = [`codes.${code}`, 'codes.internal'].find((each) => i18next.exists(each, { ns: 'node' }));
  return key
    ? i18next.t(`node:${key}` as 'node:unreachable', { detail: `\u2068${sentence}\u2069` })
    : sentence;
}
