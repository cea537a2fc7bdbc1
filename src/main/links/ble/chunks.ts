/** The GATT service, and what one write or notification on it holds. docs/bluetooth.md has the table. */

export const SERVICE_UUID = '6f5a3c107d2e4b8a9c41e07b52d9a6f3';
/** The central writes here, without response. */
export const INBOX_UUID = '6f5a3c117d2e4b8a9c41e07b52d9a6f3';
/** The peripheral notifies here. */
export const OUTBOX_UUID = '6f5a3c127d2e4b8a9c41e07b52d9a6f3';

/** What the smallest ATT MTU, 23, leaves. */
export const MIN_CHUNK_BYTES = 20;
/** Fills one link-layer packet of 251 bytes, and stays under the MTU of 256 at which the libraries hang. */
export const MAX_CHUNK_BYTES = 244;
export const TOKEN_BYTES = 8;
export const SEQUENCE_MODULUS = 128;
/** Version 2 reorders and resends. A link speaks the lower of its two ends' versions. */
export const LINK_VERSION = 2;

const DATA_BIT = 0x80;
const ACK_BYTES = 6;
const TAGS = { hello: 1, welcome: 2, refusal: 3, credit: 4, bye: 5, ack: 6 } as const;

/** A token is hex. It tells two connections to one neighbour apart from two neighbours, and dies with the address. */
export type Chunk =
  | { type: 'hello'; token: string; insists: boolean; version: number }
  | { type: 'welcome'; token: string; chunkBytes: number; version: number }
  | { type: 'refusal'; token: string }
  | { type: 'credit'; chunks: number }
  /** Every chunk before `next` is consumed. Bit n of `held` says that chunk `next + n` has arrived. */
  | { type: 'ack'; next: number; held: number }
  | { type: 'bye' }
  | { type: 'data'; sequence: number; bytes: Uint8Array };

export function encodeChunk(chunk: Chunk): Uint8Array {
  switch (chunk.type) {
    case 'hello':
      return greeting(TAGS.hello, chunk.token, Number(chunk.insists), chunk.version);
    case 'welcome':
      return greeting(TAGS.welcome, chunk.token, chunk.chunkBytes, chunk.version);
    case 'refusal':
      return greeting(TAGS.refusal, chunk.token, 0, 1);
    case 'credit':
      return Uint8Array.of(TAGS.credit, chunk.chunks);
    case 'ack':
      return Uint8Array.of(TAGS.ack, chunk.next, ...[24, 16, 8, 0].map((shift) => chunk.held >>> shift));
    case 'bye':
      return Uint8Array.of(TAGS.bye);
    case 'data':
      return Uint8Array.of(DATA_BIT | chunk.sequence, ...chunk.bytes);
  }
}

/** Version 1 has no byte for the version, and ignores it. */
function greeting(tag: number, token: string, value: number, version: number): Uint8Array {
  return Uint8Array.of(tag, ...Buffer.from(token, 'hex'), value, ...(version > 1 ? [version] : []));
}

/** Null for anything malformed. Bytes after the known fields are left for later versions. */
export function decodeChunk(bytes: Uint8Array): Chunk | null {
  const [tag, first] = bytes;
  if (tag === undefined || bytes.length > MAX_CHUNK_BYTES) return null;
  if (tag & DATA_BIT) return { type: 'data', sequence: tag ^ DATA_BIT, bytes: bytes.subarray(1) };
  if (tag === TAGS.bye) return { type: 'bye' };
  if (tag === TAGS.credit) return first === undefined ? null : { type: 'credit', chunks: first };
  if (tag === TAGS.ack) {
    if (first === undefined || first >= SEQUENCE_MODULUS || bytes.length < ACK_BYTES) return null;
    return { type: 'ack', next: first, held: Buffer.from(bytes).readUInt32BE(2) };
  }

  const token = Buffer.from(bytes.subarray(1, 1 + TOKEN_BYTES)).toString('hex');
  const last = bytes[1 + TOKEN_BYTES];
  if (last === undefined) return null;
  const version = bytes[2 + TOKEN_BYTES] || 1;
  if (tag === TAGS.hello) return { type: 'hello', token, insists: (last & 1) === 1, version };
  if (tag === TAGS.welcome) return { type: 'welcome', token, chunkBytes: usableChunkBytes(last), version };
  return tag === TAGS.refusal ? { type: 'refusal', token } : null;
}

export function usableChunkBytes(offered: number): number {
  return Math.min(Math.max(offered, MIN_CHUNK_BYTES), MAX_CHUNK_BYTES);
}
