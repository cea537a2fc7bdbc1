/**
 * The body of a letter or a post.
 *
 *   kind (1) ‖ flags (1) ‖ id (8) ‖ stamp (6) ‖ known serial (4) ‖ run count (1) ‖ runs (10 each) ‖
 *   quote (28, if flagged) ‖ name (1 + …, if flagged) ‖ the text, the invitation, or nothing
 */

import { MAX_NAME_BYTES, MAX_TEXT_BYTES } from '../limits.ts';
import { concat, fromHex, Reader, toHex, uint, utf8 } from '../util/bytes.ts';
import { Refusal } from '../util/refusal.ts';
import { encodeName, FINGERPRINT_BYTES } from './card.ts';
import { holdsInvitation } from './card-text.ts';
import { decodeInvitation, encodeInvitation, type Invitation } from './invitation.ts';
import { type IdRange, MESSAGE_ID_BYTES, type MessageId } from './message-id.ts';

export const KIND = { text: 1, receipt: 2, invitation: 3, fragment: 4 };
const FLAG = { follows: 1, quote: 2, name: 4 };
const QUOTE_BYTES = MESSAGE_ID_BYTES + FINGERPRINT_BYTES;
export const ID_RANGE_BYTES = MESSAGE_ID_BYTES + 2;
export const MAX_STAMP = 2 ** 48 - 1;

export type Payload =
  | { kind: 'text'; text: string }
  /** Nothing but its acknowledgements. */
  | { kind: 'receipt' }
  | { kind: 'invitation'; invitation: Invitation };

export type Body = Payload & {
  id: MessageId;
  /** The message before this one in its stream may still be on its way. */
  follows: boolean;
  /** Orders the conversation: the author's mesh time, or more than every stamp it has seen there. */
  stamp: number;
  /** The serial of the recipient's card as the author has it. */
  knownSerial: number;
  /** The recipient's messages that the author has received. */
  acknowledged: IdRange[];
  /** The id and author of the message that this answers. Never its text, which would outlive the original. */
  quote?: string | undefined;
  /** In a post: the author's name, for members who do not have their card. */
  name?: string | undefined;
};

export function checkText(text: string): void {
  if (text === '') throw new Refusal('textEmpty', 'The message is empty.');
  const { length } = utf8(text);
  if (length > MAX_TEXT_BYTES) {
    const [size, limit] = [length, MAX_TEXT_BYTES].map((bytes) => bytes.toLocaleString('en-US'));
    throw new Refusal('textTooLong', `The message has ${size} bytes; the limit is ${limit}.`);
  }
  if (/\p{Cs}/u.test(text))
    throw new Refusal('textInvalid', 'The message holds half of a Unicode character.');
  if (holdsInvitation(text)) {
    throw new Refusal(
      'invitationInText',
      "An invitation sent as text would keep the group's key in both histories; invite from the group instead.",
    );
  }
}

export function encodeBody(content: Body): Uint8Array {
  const name = content.name ? encodeName(content.name) : undefined;
  return concat(
    uint(1, KIND[content.kind]),
    uint(1, (content.follows ? FLAG.follows : 0) | (content.quote ? FLAG.quote : 0) | (name ? FLAG.name : 0)),
    fromHex(content.id),
    uint(6, content.stamp),
    uint(4, content.knownSerial),
    uint(1, content.acknowledged.length),
    ...content.acknowledged.flatMap((idRange) => [fromHex(idRange.first), uint(2, idRange.length)]),
    fromHex(content.quote ?? ''),
    ...(name ? [uint(1, name.length), name] : []),
    content.kind === 'invitation'
      ? encodeInvitation(content.invitation)
      : utf8(content.kind === 'text' ? content.text : ''),
  );
}

/** Null for a kind that a later version defines. */
export function decodeBody(body: Uint8Array): Body | null {
  const reader = new Reader(body, 'message');
  const readId = (): MessageId => toHex(reader.bytes(MESSAGE_ID_BYTES));
  const kind = reader.uint(1);
  if (kind !== KIND.text && kind !== KIND.receipt && kind !== KIND.invitation) return null;
  const flags = reader.uint(1);
  const fields = {
    follows: (flags & FLAG.follows) !== 0,
    id: readId(),
    stamp: reader.uint(6),
    knownSerial: reader.uint(4),
    acknowledged: Array.from({ length: reader.uint(1) }, () => ({ first: readId(), length: reader.uint(2) })),
    quote: flags & FLAG.quote ? toHex(reader.bytes(QUOTE_BYTES)) : undefined,
    name: flags & FLAG.name ? readText(reader, reader.uint(1), MAX_NAME_BYTES) : undefined,
  };
  if (kind === KIND.receipt) return { ...fields, kind: 'receipt' };
  if (kind === KIND.text)
    return { ...fields, kind: 'text', text: readText(reader, reader.remaining, MAX_TEXT_BYTES) };
  return { ...fields, kind: 'invitation', invitation: decodeInvitation(reader.bytes(reader.remaining)) };
}

function readText(reader: Reader, length: number, limit: number): string {
  if (length > limit) throw reader.damaged('a text in it is over its limit');
  return reader.text(length);
}
