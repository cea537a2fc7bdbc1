/**
 * In cover mode every packet is 512 bytes, so a longer body travels in fragments. Each is a letter or a
 * post in its own right, authenticated like any other, whose body is:
 *
 *   kind (1) ‖ series (6) ‖ index (1) ‖ count (1) ‖ a piece of: card length (2) ‖ card ‖ the whole body
 */
import { chunks, concat, Reader, toHex, uint } from '../util/bytes.ts';
import type { Random } from '../util/random.ts';
import { KIND } from './body.ts';
import { type Card, decodeCard } from './card.ts';
import type { UnverifiedSender } from './letter.ts';
import { MAX_PACKET_BYTES } from './packet.ts';

const SERIES_BYTES = 6;
const HEADER_BYTES = 3 + SERIES_BYTES;
/** Each holds at most a packet's worth of pieces, and their claims. */
const MAX_OPEN_SERIES = 512;
/** A series is given up when no piece of it has come for this long. */
const PATIENCE_MS = 10 * 60_000;

/** A body, with the card that came with it and every claim that has to hold for it to be believed. */
export interface Whole {
  body: Uint8Array;
  card: Card | null;
  claims: UnverifiedSender[];
}

/** `room` is the longest body that fits the smallest packet. */
export function split(body: Uint8Array, card: Card | null, room: number, random: Random): Uint8Array[] {
  const series = random(SERIES_BYTES);
  const cardBytes = card?.bytes ?? new Uint8Array();
  return chunks(concat(uint(2, cardBytes.length), cardBytes, body), room - HEADER_BYTES).map(
    (piece, index, all) => concat(uint(1, KIND.fragment), series, uint(1, index), uint(1, all.length), piece),
  );
}

interface Series {
  pieces: Map<number, { bytes: Uint8Array; claim: UnverifiedSender | null }>;
  grownAt: number;
}

export class Reassembler {
  readonly #open = new Map<string, Series>();

  /** Null while pieces are missing. Pieces are joined only if they come from the same `source`. */
  push(source: string, body: Uint8Array, claim: UnverifiedSender | null, now: number): Whole | null {
    if (body[0] !== KIND.fragment) return { body, card: claim?.card ?? null, claims: claim ? [claim] : [] };
    const reader = new Reader(body.subarray(1), 'fragment');
    const [name, index, count] = [toHex(reader.bytes(SERIES_BYTES)), reader.uint(1), reader.uint(1)];
    if (index >= count || (count - 1) * reader.remaining > MAX_PACKET_BYTES)
      throw reader.damaged('its place is impossible');

    const key = `${source}/${name}/${count}`;
    const { pieces } = this.#open.get(key) ?? { pieces: new Map() as Series['pieces'] };
    pieces.set(index, { bytes: reader.bytes(reader.remaining), claim });
    this.#open.delete(key);
    if (pieces.size === count) return join([...pieces].sort(([a], [b]) => a - b).map(([, piece]) => piece));
    this.#open.set(key, { pieces, grownAt: now });
    const [stalest] = this.#open.keys();
    if (stalest && this.#open.size > MAX_OPEN_SERIES) this.#open.delete(stalest);
    return null;
  }

  expire(now: number): void {
    for (const [key, { grownAt }] of this.#open) if (now - grownAt >= PATIENCE_MS) this.#open.delete(key);
  }
}

function join(pieces: { bytes: Uint8Array; claim: UnverifiedSender | null }[]): Whole {
  const reader = new Reader(concat(...pieces.map(({ bytes }) => bytes)), 'fragment');
  const cardBytes = reader.bytes(reader.uint(2));
  return {
    card: cardBytes.length > 0 ? decodeCard(cardBytes) : null,
    body: reader.bytes(reader.remaining),
    claims: pieces.flatMap(({ claim }) => claim ?? []),
  };
}
