/** What neighbours say to each other. A frame is: length (2) ‖ type (1) ‖ payload. */

import { MAX_PACKET_BYTES } from '../formats/packet.ts';
import { MAX_FRAME_BYTES } from '../limits.ts';
import { concat, equalBytes, readUint, uint, utf8 } from '../util/bytes.ts';
import { ID_BYTES, type PacketId, readId, writeId } from './packet-id.ts';
import { isDivisible, PARTS, type Range } from './ranges.ts';

/** Version 1 lists its whole store on a new link. Version 2 reconciles. */
export const FIRST_WIRE_VERSION = 1;
export const WIRE_VERSION = 2;
export const FRAME_HEADER_BYTES = 3;
const MAGIC = utf8('FoSAM');
const TYPE = {
  hello: 0,
  clock: 1,
  announce: 2,
  request: 3,
  packet: 4,
  gone: 5,
  backlog: 6,
  summary: 7,
  differ: 8,
};
const RANGE_BYTES = 7;
export const FINGERPRINT_BYTES = 8;
/** A part's count is one byte, and stops here. */
export const MAX_COUNT = 254;
const EXPIRED = 255;

/** Packets that reached some node faster than any crowd writes go in the surplus lane, and wait for the rest. */
export const NORMAL = 0;
export const SURPLUS = 1;
export type Lane = typeof NORMAL | typeof SURPLUS;
export const LANES: Lane[] = [NORMAL, SURPLUS];

/** What a summary says of one part of its range. An empty part has an empty fingerprint. */
export type Part = { count: number; fingerprint: Uint8Array } | 'expired';

export type Frame =
  /** The nonce is new for each link. Hearing one of our own shows that we dialled ourselves. */
  | { type: 'hello'; version: number; nonce: number }
  | { type: 'clock'; time: number }
  /** `backlog` announces packets from before the link opened. */
  | { type: 'announce' | 'backlog'; lane: Lane; ids: PacketId[] }
  /** `settled` counts the announced ids that were requested or passed over since the last request. */
  | { type: 'request'; settled: number; ids: PacketId[] }
  | { type: 'packet'; packet: Uint8Array }
  /** Answers a request for packets that are no longer held. */
  | { type: 'gone'; ids: PacketId[] }
  | { type: 'summary'; range: Range; parts: Part[] }
  /** Answers a summary: list these parts. Bit n stands for part n. */
  | { type: 'differ'; range: Range; parts: number };

export function encodeFrame(frame: Frame): Uint8Array {
  switch (frame.type) {
    case 'hello':
      return framed(TYPE.hello, concat(MAGIC, uint(1, frame.version), uint(6, frame.nonce)));
    case 'clock':
      return framed(TYPE.clock, uint(6, Math.max(Math.round(frame.time), 0)));
    case 'announce':
    case 'backlog':
      return framed(TYPE[frame.type], [frame.lane], frame.ids);
    case 'request':
      return framed(TYPE.request, [frame.settled >> 8, frame.settled], frame.ids);
    case 'packet':
      return framed(TYPE.packet, frame.packet);
    case 'gone':
      return framed(TYPE.gone, [], frame.ids);
    case 'summary':
      return framed(TYPE.summary, [...rangeBytes(frame.range), ...frame.parts.flatMap(partBytes)]);
    case 'differ':
      return framed(TYPE.differ, [...rangeBytes(frame.range), ...uint(2, frame.parts)]);
  }
}

function rangeBytes({ digits, start }: Range): number[] {
  return [digits, ...uint(6, start)];
}

function partBytes(part: Part): number[] {
  return part === 'expired' ? [EXPIRED] : [part.count, ...part.fingerprint];
}

function framed(type: number, fields: ArrayLike<number>, ids: PacketId[] = []): Uint8Array {
  const idsStart = FRAME_HEADER_BYTES + fields.length;
  const bytes = new Uint8Array(idsStart + ids.length * ID_BYTES);
  bytes[0] = (bytes.length - 2) >> 8;
  bytes[1] = bytes.length - 2;
  bytes[2] = type;
  bytes.set(fields, FRAME_HEADER_BYTES);
  for (let i = 0; i < ids.length; i++) writeId(ids[i] as PacketId, bytes, idsStart + i * ID_BYTES);
  return bytes;
}

/** Decodes one whole frame. An unknown type may come from a later version, so it is not called malformed. */
export function decodeFrame(bytes: Uint8Array): Frame | 'malformedFrame' | 'unknownFrame' {
  const start = FRAME_HEADER_BYTES;
  const length = bytes.length - start;
  switch (bytes[2]) {
    case TYPE.hello:
      if (length < 12 || !equalBytes(bytes.subarray(start, start + 5), MAGIC)) return 'malformedFrame';
      return { type: 'hello', version: readUint(bytes, start + 5, 1), nonce: readUint(bytes, start + 6, 6) };
    case TYPE.clock:
      return length >= 6 ? { type: 'clock', time: readUint(bytes, start, 6) } : 'malformedFrame';
    case TYPE.announce:
    case TYPE.backlog: {
      const ids = readIds(bytes, start + 1);
      const type = bytes[2] === TYPE.announce ? 'announce' : 'backlog';
      return ids ? { type, lane: bytes[start] === NORMAL ? NORMAL : SURPLUS, ids } : 'malformedFrame';
    }
    case TYPE.request: {
      const ids = readIds(bytes, start + 2);
      return ids ? { type: 'request', settled: readUint(bytes, start, 2), ids } : 'malformedFrame';
    }
    case TYPE.packet:
      return { type: 'packet', packet: bytes.subarray(start) };
    case TYPE.gone: {
      const ids = readIds(bytes, start);
      return ids ? { type: 'gone', ids } : 'malformedFrame';
    }
    case TYPE.summary: {
      const [range, parts] = [readRange(bytes, start), readParts(bytes, start + RANGE_BYTES)];
      return range && parts ? { type: 'summary', range, parts } : 'malformedFrame';
    }
    case TYPE.differ: {
      const range = length === RANGE_BYTES + 2 && readRange(bytes, start);
      return range
        ? { type: 'differ', range, parts: readUint(bytes, start + RANGE_BYTES, 2) }
        : 'malformedFrame';
    }
    default:
      return 'unknownFrame';
  }
}

/** Whether a link that speaks `version` knows this frame's type. */
export function isSpoken(frame: Uint8Array, version: number): boolean {
  return version > FIRST_WIRE_VERSION || (frame[2] as number) <= TYPE.gone;
}

export function isBeacon(frame: Uint8Array): boolean {
  return frame[2] === TYPE.clock;
}

function readIds(bytes: Uint8Array, start: number): PacketId[] | undefined {
  if (bytes.length < start || (bytes.length - start) % ID_BYTES !== 0) return undefined;
  const ids: PacketId[] = [];
  for (let at = start; at < bytes.length; at += ID_BYTES) ids.push(readId(bytes, at));
  return ids;
}

function readRange(bytes: Uint8Array, start: number): Range | undefined {
  if (bytes.length < start + RANGE_BYTES) return undefined;
  const range = { digits: readUint(bytes, start, 1), start: readUint(bytes, start + 1, 6) };
  return isDivisible(range) ? range : undefined;
}

function readParts(bytes: Uint8Array, start: number): Part[] | undefined {
  const parts: Part[] = [];
  let at = start;
  while (parts.length < PARTS && at < bytes.length) {
    const count = bytes[at++] as number;
    const size = count === 0 || count === EXPIRED ? 0 : FINGERPRINT_BYTES;
    parts.push(count === EXPIRED ? 'expired' : { count, fingerprint: bytes.subarray(at, at + size) });
    at += size;
  }
  return parts.length === PARTS && at === bytes.length ? parts : undefined;
}

/** Cuts a stream of bytes into frames. It buffers at most one frame. */
export class FrameSplitter {
  /** An impossible length was read. Nothing after it can be trusted to start a frame. */
  broken = false;
  #partial: Uint8Array | undefined;
  #filled = 0;

  /** How much of an unfinished frame has come. */
  get buffered(): number {
    return this.#partial ? this.#filled : 0;
  }

  /** Whether the unfinished frame may be a packet. */
  get inPacket(): boolean {
    return (
      this.#partial?.[2] === TYPE.packet && this.#partial.length <= FRAME_HEADER_BYTES + MAX_PACKET_BYTES
    );
  }

  push(chunk: Uint8Array): Uint8Array[] {
    const frames: Uint8Array[] = [];
    let at = 0;
    while (at < chunk.length && !this.broken) {
      if (!this.#partial) {
        const size = at + 2 <= chunk.length ? this.#frameSize(chunk, at) : 2;
        if (this.broken) break;
        if (size > 2 && at + size <= chunk.length) {
          frames.push(size === chunk.length ? chunk : chunk.subarray(at, at + size));
          at += size;
          continue;
        }
        this.#partial = new Uint8Array(size);
        this.#filled = 0;
      }
      const part = chunk.subarray(at, at + this.#partial.length - this.#filled);
      this.#partial.set(part, this.#filled);
      this.#filled += part.length;
      at += part.length;
      if (this.#filled === this.#partial.length) this.#complete(this.#partial, frames);
    }
    return frames;
  }

  /** Two bytes are only a length that was cut in half; anything longer is a frame. */
  #complete(partial: Uint8Array, frames: Uint8Array[]): void {
    if (partial.length > 2) {
      frames.push(partial);
      this.#partial = undefined;
    } else {
      this.#partial = new Uint8Array(this.#frameSize(partial, 0));
      this.#partial.set(partial);
    }
  }

  #frameSize(bytes: Uint8Array, at: number): number {
    const length = readUint(bytes, at, 2);
    this.broken = length === 0 || length > MAX_FRAME_BYTES;
    return 2 + length;
  }
}
