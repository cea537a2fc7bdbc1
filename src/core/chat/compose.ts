/** Turns a message into what the engine seals. */

import type { Plaintext } from '../crypto/engine.ts';
import { type Body, encodeBody, ID_RANGE_BYTES, type Payload } from '../formats/body.ts';
import type { Card } from '../formats/card.ts';
import { type FragmentPlace, split } from '../formats/fragments.ts';
import { letterOverhead } from '../formats/letter.ts';
import type { MessageId } from '../formats/message-id.ts';
import { paddedLength } from '../formats/packet.ts';
import { POST_OVERHEAD_BYTES } from '../formats/post.ts';
import type { ThreadState } from './history.ts';

/** Room for this many runs is always set aside. */
const RESERVED_RANGES = 2;
const MAX_RANGES = 64;

export type Draft = Payload & Pick<Body, 'id' | 'follows' | 'stamp' | 'quote'>;

const NOTHING_KNOWN = { knownSerial: 0, acknowledged: [] };

export function composeLetter(
  draft: Draft,
  own: Card,
  to: Card,
  state: ThreadState,
  knownSerial = to.serial,
): Extract<Plaintext, { to: Card }> {
  // Whoever is owed a receipt has our card, and a receipt must fit the smallest packet.
  const byline = state.knownSerial >= own.serial || draft.kind === 'receipt' ? 'fingerprint' : 'card';
  const content = { ...draft, ...NOTHING_KNOWN, knownSerial };
  // The size is fixed first, and acknowledgements only fill it: a packet that grew with them would show
  // what we had received.
  const least = encodeBody(content).length + RESERVED_RANGES * ID_RANGE_BYTES;
  const used = letterOverhead(byline, own) + least;
  const ranges = Math.min(
    RESERVED_RANGES + Math.floor((paddedLength(used) - used) / ID_RANGE_BYTES),
    MAX_RANGES,
  );
  const body = encodeBody({ ...content, acknowledged: state.received.slice(0, ranges) });
  return { to, byline, body, padding: Math.max(least - body.length, 0) };
}

/** Ordering data, a quote or acknowledgements would tell the recipient which conversation this comes from. */
export function composeAnonymous(draft: Draft, to: Card): Plaintext {
  const body = encodeBody({ ...draft, ...NOTHING_KNOWN, follows: false, stamp: 0, quote: undefined });
  return { to, byline: 'anonymous', body };
}

export function composePost(draft: Draft, own: Card, group: string): Plaintext {
  return { group, body: encodeBody({ ...draft, ...NOTHING_KNOWN, name: own.name }) };
}

export function fitsSmallestPacket(plaintext: Plaintext, own: Card): boolean {
  return (
    plaintext.body.length + ('group' in plaintext ? 0 : (plaintext.padding ?? 0)) <= roomIn(plaintext, own)
  );
}

/** The same message in packets of the smallest size. */
export function inFragments(
  id: MessageId,
  whole: Plaintext,
  own: Card,
): { plaintext: Plaintext; fragment: FragmentPlace }[] {
  // The card does not fit in any one fragment, so it is cut up along with the body.
  const withCard = 'byline' in whole && whole.byline === 'card';
  const each = withCard ? { ...whole, byline: 'fingerprint' as const } : whole;
  return split(id, whole.body, withCard ? own : null, roomIn(each, own)).map(({ body, place }) => ({
    plaintext: { ...each, body },
    fragment: place,
  }));
}

function roomIn(plaintext: Plaintext, own: Card): number {
  return (
    paddedLength(0) - ('group' in plaintext ? POST_OVERHEAD_BYTES : letterOverhead(plaintext.byline, own))
  );
}
