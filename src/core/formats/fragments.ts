/**
 * A slot's packet is 512 bytes, so a longer body travels in fragments. Each is a letter or a post in its
 * own right, authenticated like any other, whose body is:
 *
 *   kind (1) ‖ series (6) ‖ index (1) ‖ count (1) ‖ a piece of: card length (2) ‖ card ‖ the whole body
 */
import { sha256 } from '@noble/hashes/sha2.js';
import { concat, fromHex, Reader, toHex, uint, zero } from '../util/bytes.ts';
import { KIND } from './body.ts';
import { type Card, decodeCard } from './card.ts';
import type { UnverifiedSender } from './letter.ts';
import type { MessageId } from './message-id.ts';
import { MAX_PACKET_BYTES } from './packet.ts';

const SERIES_BYTES = 6;
const HEADER_BYTES = 3 + SERIES_BYTES;
/** What one share may hold. Past either, its series that grew longest ago is given up. */
const MAX_OPEN_SERIES = 512;
const MAX_SHARE_BYTES = 2 ** 20;
/** A series is given up when no piece of it has come for this long. The next round may bring a missing one. */
const PATIENCE_MS = 2 * 3_600_000;
/** An invitation's key is in the last piece, and is not erased epoch by epoch while it waits here. */
const LAST_PIECE_PATIENCE_MS = 10 * 60_000;

export interface FragmentPlace {
  series: string;
  index: number;
  count: number;
}

export function isFragment(body: Uint8Array): boolean {
  return body[0] === KIND.fragment;
}

/**
 * `room` is the longest body that fits the smallest packet. The same message gives the same series, so that
 * pieces of different rounds join. The last piece is left out of its name, since a group's key moves on;
 * the pieces are as even as they can be, so that the last holds all of that key.
 */
export function split(
  id: MessageId,
  body: Uint8Array,
  card: Card | null,
  room: number,
): { place: FragmentPlace; body: Uint8Array }[] {
  const cardBytes = card?.bytes ?? new Uint8Array();
  const whole = concat(uint(2, cardBytes.length), cardBytes, body);
  const count = Math.ceil(whole.length / (room - HEADER_BYTES));
  const startOf = (index: number): number => index * Math.ceil(whole.length / count);
  const named = sha256.create().update(fromHex(id)).update(uint(2, whole.length));
  const series = named
    .update(whole.subarray(0, startOf(count - 1)))
    .digest()
    .subarray(0, SERIES_BYTES);
  const fragments = Array.from({ length: count }, (_, index) => {
    const piece = whole.subarray(startOf(index), startOf(index + 1));
    return {
      place: { series: toHex(series), index, count },
      body: concat(uint(1, KIND.fragment), series, uint(1, index), uint(1, count), piece),
    };
  });
  zero(whole);
  return fragments;
}

/** A body, with the card that came with it and the claims that have yet to hold for it to be believed. */
export interface Reassembled {
  body: Uint8Array;
  card: Card | null;
  claims: UnverifiedSender[];
}

interface Piece {
  bytes: Uint8Array;
  claim: UnverifiedSender | null;
  cameAt: number;
}

interface Series {
  pieces: Map<number, Piece>;
  count: number;
  grownAt: number;
}

interface Share {
  open: Map<string, Series>;
  bytes: number;
}

export class Reassembler {
  readonly #shares = new Map<string, Share>();

  /**
   * Null while pieces are missing. Pieces are joined only if they come from the same `source`, and they
   * can crowd out only those of the same `share`. What is kept is copied.
   */
  push(
    from: { source: string; share: string },
    fragment: Uint8Array,
    claim: UnverifiedSender | null,
    now: number,
  ): Reassembled | null {
    const reader = new Reader(fragment.subarray(1), 'fragment');
    const [name, index, count] = [toHex(reader.bytes(SERIES_BYTES)), reader.uint(1), reader.uint(1)];
    if (index >= count || (count - 1) * reader.remaining > MAX_PACKET_BYTES)
      throw reader.damaged('its place is impossible');

    const share = this.#shares.get(from.share) ?? { open: new Map(), bytes: 0 };
    this.#shares.set(from.share, share);
    const key = `${from.source}/${name}/${count}`;
    const series: Series = share.open.get(key) ?? { pieces: new Map(), count, grownAt: now };
    const piece = {
      bytes: Uint8Array.from(reader.bytes(reader.remaining)),
      claim: copyOf(claim),
      cameAt: now,
    };
    dropPiece(share, series, index);
    series.pieces.set(index, piece);
    series.grownAt = now;
    share.bytes += sizeOf(piece);
    share.open.delete(key);
    share.open.set(key, series);
    if (series.pieces.size === count) return join(share, key, series);
    for (const stalest of share.open.keys()) {
      if (share.open.size <= MAX_OPEN_SERIES && share.bytes <= MAX_SHARE_BYTES) break;
      dropSeries(share, stalest);
    }
    return null;
  }

  expire(now: number): void {
    for (const [name, share] of this.#shares) {
      for (const [key, series] of share.open) {
        const last = series.pieces.get(series.count - 1);
        if (last && now - last.cameAt >= LAST_PIECE_PATIENCE_MS) dropPiece(share, series, series.count - 1);
        if (now - series.grownAt >= PATIENCE_MS) dropSeries(share, key);
      }
      if (share.open.size === 0) this.#shares.delete(name);
    }
  }
}

function join(share: Share, key: string, series: Series): Reassembled {
  const pieces = [...series.pieces].sort(([a], [b]) => a - b).map(([, piece]) => piece);
  const reader = new Reader(concat(...pieces.map(({ bytes }) => bytes)), 'fragment');
  const claims = pieces.flatMap(({ claim }) => copyOf(claim) ?? []);
  dropSeries(share, key);
  const cardBytes = reader.bytes(reader.uint(2));
  return {
    card: cardBytes.length > 0 ? decodeCard(cardBytes) : null,
    body: reader.bytes(reader.remaining),
    claims,
  };
}

/** A view would keep the whole plaintext alive, uncounted. */
function copyOf(claim: UnverifiedSender | null): UnverifiedSender | null {
  return (
    claim && {
      ...claim,
      card: null,
      covered: Uint8Array.from(claim.covered),
      tag: Uint8Array.from(claim.tag),
    }
  );
}

/** An empty piece takes room too. */
function sizeOf({ bytes, claim }: Piece): number {
  return 256 + bytes.length + (claim?.covered.length ?? 0);
}

function dropPiece(share: Share, { pieces }: Series, index: number): void {
  const piece = pieces.get(index);
  if (!piece) return;
  pieces.delete(index);
  share.bytes -= sizeOf(piece);
  zero(piece.bytes);
  if (piece.claim) zero(piece.claim.covered);
}

function dropSeries(share: Share, key: string): void {
  const series = share.open.get(key);
  if (series) for (const index of series.pieces.keys()) dropPiece(share, series, index);
  share.open.delete(key);
}
