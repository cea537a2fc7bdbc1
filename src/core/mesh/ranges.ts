/**
 * A range is the ids that start with the same hex digits, and its parts are the sixteen ranges of one digit
 * more. An id's first eight digits are its epoch, so six digits are 256 epochs, and nine a sixteenth of one.
 */
import { epochOfId, type PacketId } from './packet-id.ts';

export const PARTS = 16;
/** Reconciliation starts with ranges of this many digits. Two of them cover all that a node carries. */
export const TOP_DIGITS = 6;
export const EPOCH_DIGITS = 8;
/** Ranges go no finer, so grinding for ids that start alike buys no more rounds. */
export const MAX_DIGITS = 12;

export interface Range {
  /** Its digits, filled up with zeros to `MAX_DIGITS`. */
  start: number;
  digits: number;
}

export const EVERYTHING: Range = { start: 0, digits: 0 };

const POSITIONS_PER_EPOCH = widthOf(EPOCH_DIGITS);

/** An id's first `MAX_DIGITS` digits. */
export function positionOf(id: PacketId): number {
  return epochOfId(id) * POSITIONS_PER_EPOCH + id.charCodeAt(2);
}

export function endOf({ start, digits }: Range): number {
  return start + widthOf(digits);
}

export function epochsOf(range: Range): { first: number; last: number } {
  return {
    first: Math.floor(range.start / POSITIONS_PER_EPOCH),
    last: Math.floor((endOf(range) - 1) / POSITIONS_PER_EPOCH),
  };
}

export function partOf({ start, digits }: Range, part: number): Range {
  return { start: start + part * widthOf(digits + 1), digits: digits + 1 };
}

/** The range of one digit fewer, and which part of it this one is. */
export function wholeOf({ start, digits }: Range): { whole: Range; part: number } {
  const within = start % widthOf(digits - 1);
  return { whole: { start: start - within, digits: digits - 1 }, part: within / widthOf(digits) };
}

/** The one or two top ranges that hold these epochs. */
export function topRanges(oldest: number, newest: number): Range[] {
  const starts = [oldest, newest]
    .map((epoch) => epoch * POSITIONS_PER_EPOCH)
    .map((position) => position - (position % widthOf(TOP_DIGITS)));
  return [...new Set(starts)].map((start) => ({ start, digits: TOP_DIGITS }));
}

/** Whether a frame may name this range. It names those that have parts. */
export function isDivisible({ start, digits }: Range): boolean {
  return digits >= TOP_DIGITS && digits < MAX_DIGITS && start % widthOf(digits) === 0;
}

/** One number for each range, to key a Map by. */
export function keyOf({ start, digits }: Range): number {
  return start * 16 + digits;
}

function widthOf(digits: number): number {
  return 16 ** (MAX_DIGITS - digits);
}
