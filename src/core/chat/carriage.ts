import type { Settings } from '../api/settings.ts';
import type { Lifetime } from '../limits.ts';

/** How a message is to travel. */
export interface Carriage {
  lifetime: Lifetime;
  untilConfirmed: boolean;
}

/** A message that is resent has the lifetime of slots unless told otherwise, so that its packets look like theirs. */
export function carriageOf(
  { lifetime, untilConfirmed }: { lifetime?: Lifetime | undefined; untilConfirmed: boolean },
  settings: Pick<Settings, 'lifetime'>,
  whenSentOnce: Lifetime,
): Carriage {
  return { lifetime: lifetime ?? (untilConfirmed ? settings.lifetime : whenSentOnce), untilConfirmed };
}
