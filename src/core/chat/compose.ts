/** Turns a message into what the engine seals. */
import { targetEpoch } from '../clock/epoch.ts';
import type { Card } from '../crypto/card.ts';
import type { SealRequest } from '../crypto/engine.ts';
import { spareRoom } from '../crypto/letter.ts';
import type { Lifetime } from '../limits.ts';
import { type Content, encodeContent, RUN_BYTES } from './content.ts';
import type { Notes } from './history.ts';

/** Room for this many runs is always set aside. */
const RESERVED_RUNS = 2;
const MAX_RUNS = 64;

export interface Draft extends Pick<Content, 'id' | 'follows' | 'stamp' | 'text'> {
  lifetime: Lifetime;
  anonymous: boolean;
}

export function compose(draft: Draft, own: Card, to: Card, notes: Notes, meshTime: number): SealRequest {
  const epoch = targetEpoch(meshTime, draft.lifetime);
  if (draft.anonymous) {
    // Ordering data and acknowledgements would tell the recipient which conversation this comes from.
    const bare = { ...draft, follows: false, stamp: 0, knownSerial: 0, acknowledged: [] };
    return { to, epoch, byline: 'anonymous', body: encodeContent(bare) };
  }
  const byline = notes.knownSerial >= own.serial ? 'fingerprint' : 'card';
  const content = { ...draft, knownSerial: to.serial, acknowledged: [] };
  // The size is fixed first, and acknowledgements only fill it: a packet that grew with them would show
  // what we had received.
  const least = encodeContent(content).length + RESERVED_RUNS * RUN_BYTES;
  const runs = Math.min(RESERVED_RUNS + Math.floor(spareRoom(least, byline, own) / RUN_BYTES), MAX_RUNS);
  const body = encodeContent({ ...content, acknowledged: notes.received.slice(0, runs) });
  return { to, epoch, byline, body, padding: Math.max(least - body.length, 0) };
}
