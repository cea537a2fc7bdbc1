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

const DATA_BIT = 0x80;
const TAGS = { hello: 1, welcome: 2, refusal: 3, credit: 4, bye: 5 } as const;

/** A token is hex. It tells two connections to one neighbour apart from two neighbours, and dies with the address. */
export type Chunk =
  | { type: 'hello'; token: string; insists: boolean }
  | { type: 'welcome'; token: string; chunkBytes: number }
  | { type: 'refusal'; token: string }
  | { type: 'credit'; chunks: number }
  | { type: 'bye' }
  | { type: 'data'; sequence: number; bytes: Uint8Array };

export function encodeChunk(chunk: Chunk): Uint8Array {
  switch (chunk.type) {
    case 'hello':
      return Uint8Array.of(TAGS.hello, ...Buffer.from(chunk.token, 'hex'), Number(chunk.insists));
    case 'welcome':
      return Uint8Array.of(TAGS.welcome, ...Buffer.from(chunk.token, 'hex'), chunk.chunkBytes);
    case 'refusal':
      return Uint8Array.of(TAGS.refusal, ...Buffer.from(chunk.token, 'hex'), 0);
    case 'credit':
      return Uint8Array.of(TAGS.credit, chunk.chunks);
    case 'bye':
      return Uint8Array.of(TAGS.bye);
    case 'data':
      return Uint8Array.of(DATA_BIT | chunk.sequence, ...chunk.bytes);
  }
}

/** Null for anything malformed. Bytes after the known fields are left for later versions. */
export function decodeChunk(bytes: Uint8Array): Chunk | null {
  const [tag, first] = bytes;
  if (tag === undefined || bytes.length > MAX_CHUNK_BYTES) return null;
  if (tag & DATA_BIT) return { type: 'data', sequence: tag ^ DATA_BIT, bytes: bytes.subarray(1) };
  if (tag === TAGS.bye) return { type: 'bye' };
  if (tag === TAGS.credit) return first === undefined ? null : { type: 'credit', chunks: first };

  const token = Buffer.from(bytes.subarray(1, 1 + TOKEN_BYTES)).toString('hex');
  const last = bytes[1 + TOKEN_BYTES];
  if (last === undefined) return null;
  if (tag === TAGS.hello) return { type: 'hello', token, insists: (last & 1) === 1 };
  if (tag === TAGS.welcome) return { type: 'welcome', token, chunkBytes: usableChunkBytes(last) };
  return tag === TAGS.refusal ? { type: 'refusal', token } : null;
}

export function usableChunkBytes(offered: number): number {
  return Math.min(Math.max(offered, MIN_CHUNK_BYTES), MAX_CHUNK_BYTES);
}
