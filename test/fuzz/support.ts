/** What the fuzzer's targets share. */
import { concat } from '../../src/core/util/bytes.ts';

export const hex = (digits) => Buffer.from(digits.replace(/ /g, ''), 'hex');

/** Several messages as one input, each behind a byte of length. */
export const joined = (...messages) =>
  concat(...messages.flatMap((each) => [Uint8Array.of(each.length), each]));

export function messagesIn(bytes) {
  const messages = [];
  for (let at = 0; at < bytes.length; at += 1 + bytes[at]) {
    messages.push(Buffer.from(bytes.subarray(at + 1, at + 1 + bytes[at])));
  }
  return messages;
}

/** A parser that keeps its state for so many inputs, and is then made anew. */
export function renewedEvery(inputs, make) {
  let [parse, count] = [null, 0];
  return async (bytes) => {
    if (count++ % inputs === 0) parse = await make();
    return parse(bytes);
  };
}
