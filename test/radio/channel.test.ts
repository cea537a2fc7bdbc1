import { setImmediate as turn } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Channel, WINDOW_CHUNKS } from '../../src/main/links/ble/channel.ts';
import {
  type Chunk,
  decodeChunk,
  encodeChunk,
  MAX_CHUNK_BYTES,
  MIN_CHUNK_BYTES,
} from '../../src/main/links/ble/chunks.ts';
import { quick, seededRandom } from '../support/seeded.ts';

function pair(chunkBytes: number) {
  const [there, back]: Uint8Array[][] = [[], []];
  const [sender, receiver] = [there, back].map(
    (air) => new Channel(chunkBytes, (chunk) => air.push(encodeChunk(chunk))),
  );
  const sizes: number[] = [];
  async function settle(): Promise<void> {
    for (await turn(); there.length + back.length > 0; await turn()) {
      expect(there.length).toBeLessThanOrEqual(WINDOW_CHUNKS);
      for (const bytes of there.splice(0)) receiver.receive(sizes.push(bytes.length) && decodeChunk(bytes));
      for (const bytes of back.splice(0)) sender.receive(decodeChunk(bytes));
    }
  }
  return { sender, receiver, sizes, settle };
}

test.for([MIN_CHUNK_BYTES, 182, MAX_CHUNK_BYTES])(
  'bytes arrive whole and in order in chunks of %i',
  async (chunkBytes) => {
    const { sender, receiver, sizes, settle } = pair(chunkBytes);
    const writes = [1, chunkBytes - 1, chunkBytes, 40_000, 3].map(seededRandom(chunkBytes));
    const read: Buffer[] = [];
    receiver.on('data', (bytes) => read.push(bytes));
    for (const bytes of writes) sender.write(bytes);
    await settle();
    expect(Buffer.concat(read).equals(Buffer.concat(writes))).toBe(true);
    expect(Math.max(...sizes)).toBe(chunkBytes);
  },
);

test('a reader that pauses holds up the writer, until it reads again', async () => {
  const { sender, receiver, settle } = pair(MAX_CHUNK_BYTES);
  let written = false;
  sender.write(Buffer.alloc(200_000), () => {
    written = true;
  });
  await settle();
  expect(written).toBe(false);
  expect(receiver.readableLength).toBeLessThan(
    receiver.readableHighWaterMark + 2 * WINDOW_CHUNKS * MAX_CHUNK_BYTES,
  );
  receiver.resume();
  await settle();
  expect(written).toBe(true);
});

const data = (sequence: number): Chunk => ({
  type: 'data',
  sequence: sequence % 128,
  bytes: new Uint8Array(243),
});

test.for<[string, Chunk[]]>([
  ['a lost chunk', [data(0), data(2)]],
  ['a repeated chunk', [data(0), data(0)]],
  ['credit that was never used', [{ type: 'credit', chunks: 1 }]],
  ['a sender that ignores the window', Array.from({ length: 1000 }, (_, n) => data(n))],
  ['a second hello', [{ type: 'hello', token: '00'.repeat(8), insists: true }]],
])('%s ends the link', ([, chunks]) => {
  const channel = new Channel(MAX_CHUNK_BYTES, () => undefined).on('error', () => undefined);
  for (const chunk of chunks) channel.receive(chunk);
  expect(channel.errored).toMatchObject({ code: 'badChunk' });
});

test('the handshake is laid out as documented, and a chunk size is never taken on trust', () => {
  const token = '0102030405060708';
  const hex = (chunk: Chunk): string => Buffer.from(encodeChunk(chunk)).toString('hex');
  expect(hex({ type: 'hello', token, insists: true })).toBe(`01${token}01`);
  expect(hex({ type: 'welcome', token, chunkBytes: 244 })).toBe(`02${token}f4`);
  const offered = (size: string) => decodeChunk(Buffer.from(`02${token}${size}`, 'hex'));
  expect(['00', 'ff'].map(offered)).toMatchObject([
    { chunkBytes: MIN_CHUNK_BYTES },
    { chunkBytes: MAX_CHUNK_BYTES },
  ]);
});

test('any bytes decode to nothing, or to a chunk that encodes back', () => {
  const bytes = fc.tuple(fc.constantFrom(0, 1, 2, 3, 4, 5, 6, 128, 255), fc.uint8Array({ maxLength: 12 }));
  const holds = ([tag, rest]): void => {
    const chunk = decodeChunk(Uint8Array.of(tag, ...rest));
    expect(chunk && decodeChunk(encodeChunk(chunk))).toEqual(chunk);
  };
  fc.assert(fc.property(bytes, holds), quick(2000));
});
