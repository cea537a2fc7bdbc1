/** Turns a message into what the engine seals. */
import type { Card } from '../crypto/card.ts';
import type { Sealable } from '../crypto/engine.ts';
import { letterOverhead } from '../crypto/letter.ts';
import { paddedLength } from '../crypto/packet.ts';
import { POST_OVERHEAD_BYTES } from '../crypto/post.ts';
import type { Random } from '../random.ts';
import { type Content, encodeContent, type Payload, RUN_BYTES } from './content.ts';
import { split } from './fragments.ts';
import type { Notes } from './history.ts';

/** Room for this many runs is always set aside. */
const RESERVED_RUNS = 2;
const MAX_RUNS = 64;

export type Draft = Payload & Pick<Content, 'id' | 'follows' | 'stamp' | 'quote'>;

const NOTHING_KNOWN = { knownSerial: 0, acknowledged: [] };

export function composeLetter(draft: Draft, own: Card, to: Card, notes: Notes): Sealable {
  // Whoever is owed a receipt has our card, and a receipt must fit the smallest packet.
  const byline = notes.knownSerial >= own.serial || draft.kind === 'receipt' ? 'fingerprint' : 'card';
  const content = { ...draft, ...NOTHING_KNOWN, knownSerial: to.serial };
  // The size is fixed first, and acknowledgements only fill it: a packet that grew with them would show
  // what we had received.
  const least = encodeContent(content).length + RESERVED_RUNS * RUN_BYTES;
  const used = letterOverhead(byline, own) + least;
  const runs = Math.min(RESERVED_RUNS + Math.floor((paddedLength(used) - used) / RUN_BYTES), MAX_RUNS);
  const body = encodeContent({ ...content, acknowledged: notes.received.slice(0, runs) });
  return { to, byline, body, padding: Math.max(least - body.length, 0) };
}

/** Ordering data, a quote or acknowledgements would tell the recipient which conversation this comes from. */
export function composeAnonymous(draft: Draft, to: Card): Sealable {
  const body = encodeContent({ ...draft, ...NOTHING_KNOWN, follows: false, stamp: 0, quote: undefined });
  return { to, byline: 'anonymous', body };
}

export function composePost(draft: Draft, own: Card, group: string): Sealable {
  return { group, body: encodeContent({ ...draft, ...NOTHING_KNOWN, name: own.name }) };
}

/** The same message in packets of the smallest size. */
export function inSmallestPackets(whole: Sealable, own: Card, random: Random): Sealable[] {
  const room = (sealable: Sealable): number =>
    paddedLength(0) - ('group' in sealable ? POST_OVERHEAD_BYTES : letterOverhead(sealable.byline, own));
  const bare = 'group' in whole ? whole : { ...whole, padding: 0 };
  if (bare.body.length <= room(bare)) return [bare];
  // The card does not fit in any one fragment, so it is cut up along with the body.
  const withCard = 'byline' in bare && bare.byline === 'card';
  const each = withCard ? { ...bare, byline: 'fingerprint' as const } : bare;
  return split(bare.body, withCard ? own : null, room(each), random).map((body) => ({ ...each, body }));
}
