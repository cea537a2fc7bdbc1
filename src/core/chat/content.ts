/**
 * The body of a letter.
 *
 *   kind (1) ‖ flags (1) ‖ id (8) ‖ stamp (6) ‖ known serial (4) ‖ run count (1) ‖ runs (10 each) ‖ text
 */
import { concat, fromHex, Reader, toHex, uint, utf8 } from '../bytes.ts';
import { MAX_TEXT_BYTES } from '../limits.ts';
import { Refusal } from '../refusal.ts';
import { MESSAGE_ID_BYTES, type MessageId, type Run } from './message-id.ts';

const KIND_TEXT = 1;
const FLAG_FOLLOWS = 1;
export const RUN_BYTES = MESSAGE_ID_BYTES + 2;
export const MAX_STAMP = 2 ** 48 - 1;

export interface Content {
  id: MessageId;
  /** The message before this one in its stream may still be on its way. */
  follows: boolean;
  /** Orders the conversation: the author's mesh time, or more than every stamp it has seen there. */
  stamp: number;
  /** The serial of the recipient's card as the author has it. */
  knownSerial: number;
  /** The recipient's messages that the author has received. */
  acknowledged: Run[];
  text: string;
}

export function checkText(text: string): void {
  if (text === '') throw new Refusal('textEmpty', 'The message is empty.');
  const { length } = utf8(text);
  if (length > MAX_TEXT_BYTES) {
    const [size, limit] = [length, MAX_TEXT_BYTES].map((bytes) => bytes.toLocaleString('en-US'));
    throw new Refusal('textTooLong', `The message has ${size} bytes; the limit is ${limit}.`);
  }
  if (/\p{Cs}/u.test(text))
    throw new Refusal('textInvalid', 'The message holds half of a Unicode character.');
}

export function encodeContent(content: Content): Uint8Array {
  return concat(
    uint(1, KIND_TEXT),
    uint(1, content.follows ? FLAG_FOLLOWS : 0),
    fromHex(content.id),
    uint(6, content.stamp),
    uint(4, content.knownSerial),
    uint(1, content.acknowledged.length),
    ...content.acknowledged.flatMap((run) => [fromHex(run.first), uint(2, run.length)]),
    utf8(content.text),
  );
}

/** Null for a kind that a later version defines. */
export function decodeContent(body: Uint8Array): Content | null {
  const reader = new Reader(body, 'message');
  const readId = (): MessageId => toHex(reader.bytes(MESSAGE_ID_BYTES));
  if (reader.uint(1) !== KIND_TEXT) return null;
  const follows = (reader.uint(1) & FLAG_FOLLOWS) !== 0;
  const id = readId();
  const stamp = reader.uint(6);
  const knownSerial = reader.uint(4);
  const acknowledged = Array.from({ length: reader.uint(1) }, () => ({
    first: readId(),
    length: reader.uint(2),
  }));
  if (reader.remaining > MAX_TEXT_BYTES) throw reader.damaged('its text is over the limit');
  return { id, follows, stamp, knownSerial, acknowledged, text: reader.text(reader.remaining) };
}
