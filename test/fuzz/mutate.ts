import { concat } from '../../src/core/util/bytes.ts';
import { Refusal } from '../../src/core/util/refusal.ts';

/** A sample with a few bytes changed, cut, repeated or inserted; now and then, pure noise. */
export function mutate(samples, draw) {
  const dice = Buffer.from(draw(32));
  if (dice[0] < 8) return draw(dice[1]);
  let bytes = new Uint8Array(samples[dice[1] % samples.length]);
  for (let i = 0; i <= dice[2] % 4; i++) {
    const [how, value] = dice.subarray(4 + 6 * i);
    // Lengths and kinds come early in every format, so half of the changes go there.
    const at =
      dice.readUInt32BE(6 + 6 * i) % (1 + Math.min(bytes.length, how & 8 ? 48 : Number.POSITIVE_INFINITY));
    if (how % 8 < 3) bytes[at] = value;
    else if (how % 8 === 3) bytes[at] = [0, 1, 0x7f, 0x80, 0xff][value % 5];
    else if (how % 8 === 4) bytes = bytes.slice(0, at);
    else if (how % 8 === 5) bytes = concat(bytes.subarray(0, at), bytes.subarray(at + 1 + (value % 16)));
    else if (how % 8 === 6) bytes = concat(bytes.subarray(0, at + value), bytes.subarray(at));
    else bytes = concat(bytes.subarray(0, at), draw(value % 8), bytes.subarray(at));
  }
  return bytes;
}

/** Throws whatever is not a refusal. */
export async function outcomeOf(parse, bytes) {
  try {
    await parse(bytes);
    return 'read';
  } catch (error) {
    if (error instanceof Refusal) return 'refused';
    throw new Error(`Crashed on ${Buffer.from(bytes).toString('hex')}`, { cause: error });
  }
}
