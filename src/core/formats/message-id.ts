/**
 * A message's id: a random stream (6 bytes) and a count within it (2 bytes), as 16 hex digits.
 * Consecutive ids let a set of received messages be kept, and acknowledged, as a few runs.
 */
import { z } from 'zod';
import { toHex } from '../util/bytes.ts';
import type { Random } from '../util/random.ts';

export type MessageId = string;
export const MESSAGE_ID_BYTES = 8;
const LAST_COUNT = 0xfffe;
/** About 30 bytes each. A sender starts a run with each restart and each lost message. */
const MAX_RANGES = 256;

/** `length` consecutive ids of one stream. */
const idRange = z.object({ first: z.string(), length: z.number() });
export type IdRange = z.infer<typeof idRange>;
export const idRanges = z.array(idRange);

/** A new stream starts with each run of the program, so a profile restored from a copy never reuses an id. */
export function nextId(last: MessageId | undefined, random: Random): MessageId {
  return last && countOf(last) < LAST_COUNT ? shifted(last, 1) : `${toHex(random(6))}0000`;
}

export function previousId(id: MessageId): MessageId | undefined {
  return countOf(id) > 0 ? shifted(id, -1) : undefined;
}

export function includes(set: IdRange[], id: MessageId): boolean {
  return set.some((each) => distance(each.first, id) >= 0 && distance(each.first, id) < each.length);
}

export function hasStreamOf(set: IdRange[], id: MessageId): boolean {
  return set.some(({ first }) => streamOf(first) === streamOf(id));
}

/** The set with the id in its first run, since a receipt has room for the first few only. */
export function withId(set: IdRange[], id: MessageId): IdRange[] {
  const holder = set.find((each) => includes([each], id));
  if (holder) return [holder, ...set.filter((each) => each !== holder)];
  const before = set.find((each) => distance(each.first, id) === each.length);
  const after = set.find((each) => distance(id, each.first) === 1);
  const length = Math.min((before?.length ?? 0) + 1 + (after?.length ?? 0), 0xffff);
  const others = set.filter((each) => each !== before && each !== after);
  return [{ first: before?.first ?? id, length }, ...others].slice(0, MAX_RANGES);
}

/** Not a number if they are of different streams. */
function distance(from: MessageId, to: MessageId): number {
  return streamOf(from) === streamOf(to) ? countOf(to) - countOf(from) : Number.NaN;
}

function shifted(id: MessageId, by: number): MessageId {
  return streamOf(id) + (countOf(id) + by).toString(16).padStart(4, '0');
}

function streamOf(id: MessageId): string {
  return id.slice(0, 12);
}

function countOf(id: MessageId): number {
  return Number.parseInt(id.slice(12), 16);
}
