import i18next from 'i18next';
import type { Result } from '../../core/api.ts';

/** A failure of the carrier, in the same shape as a refusal by the node. */
export function refusal(code: 'unreachable' | 'interrupted'): Result<never> {
  return { ok: false, code, error: i18next.t(`node:${code}`) };
}

/** A language may reword a refusal or a warning by its code; otherwise the node's own sentence stands. */
export function inUsersWords(code: string, sentence: string): string {
  const reworded: unknown = i18next.getResource(i18next.language, 'node', `codes.${code}`);
  return typeof reworded === 'string' ? reworded : sentence;
}
