/** Why one adapter's links have failed lately. It keeps causes and times, and nothing about whom. */
import type { Adapter, LinkFailure } from '../../../core/api/radio.ts';
import { Refusal } from '../../../core/util/refusal.ts';

const REMEMBER_MS = 5 * 60_000;
const MAX_REMEMBERED = 256;

/** By the code of the refusal with which a link's stream was destroyed. */
const CAUSES: Record<string, LinkFailure> = {
  badChunk: 'garbled',
  badFrame: 'garbled',
  notFosam: 'noHandshake',
  silent: 'silent',
  notReading: 'silent',
  notDelivering: 'silent',
};

export function causeOf(error: Error | null): LinkFailure | null {
  return (error instanceof Refusal && CAUSES[error.code]) || null;
}

export class Failures {
  readonly #log: { cause: LinkFailure; at: number }[] = [];

  note(cause: LinkFailure, now: number): void {
    if (this.#log.push({ cause, at: now }) > MAX_REMEMBERED) this.#log.shift();
  }

  recent(now: number): Adapter['failures'] {
    const counts = new Map<LinkFailure, number>();
    for (const { cause, at } of this.#log) {
      if (now - at < REMEMBER_MS) counts.set(cause, (counts.get(cause) ?? 0) + 1);
    }
    return [...counts].map(([cause, count]) => ({ cause, count })).sort((a, b) => b.count - a.count);
  }
}
