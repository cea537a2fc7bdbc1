import { setImmediate as turn } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeChunk, encodeChunk } from '../../src/main/links/ble/chunks.ts';
import { MAX_FLIGHT } from '../../src/main/links/ble/pace.ts';
import { ResendingChannel } from '../../src/main/links/ble/resending-channel.ts';
import { quick, seededRandom, seededUniform } from '../support/seeded.ts';

const STEP_MS = 25;

/** `delays` gives, for each chunk, after how many steps each of its copies arrives. */
function pair(delays: (chunk) => number[] = () => [1]) {
  let step = 0;
  let air = [];
  const ends = [0, 1].map(
    (from) =>
      new ResendingChannel(
        20,
        (chunk) =>
          air.push(
            ...delays(chunk).map((steps) => ({ to: 1 - from, at: step + steps, bytes: encodeChunk(chunk) })),
          ),
        () => step * STEP_MS,
      ),
  );
  /** Resolves with how long it took. */
  async function run(isDone: () => boolean, limitMs = 600_000): Promise<number> {
    const first = step;
    for (await turn(); !isDone() && (step - first) * STEP_MS < limitMs; await turn()) {
      step++;
      const due = air.filter(({ at }) => at <= step);
      air = air.filter(({ at }) => at > step);
      for (const { to, bytes } of due) ends[to].receive(decodeChunk(bytes));
      if (step % 10 === 0) for (const end of ends) end.tick();
    }
    return (step - first) * STEP_MS;
  }
  return { ends, run };
}

function collect(end): () => Buffer {
  const read: Buffer[] = [];
  end.on('data', (bytes) => read.push(bytes));
  return () => Buffer.concat(read);
}

test('bytes arrive whole and in order both ways, whatever is lost, doubled or late', async () => {
  const holds = async (seed: number, loss: number): Promise<void> => {
    const uniform = seededUniform(seed);
    const copies = (): number => (uniform() < loss ? 0 : uniform() < 0.05 ? 2 : 1);
    const { ends, run } = pair(() => Array.from({ length: copies() }, () => 1 + Math.floor(3 * uniform())));
    const written = [4000, 3000].map(seededRandom(seed));
    const read = ends.map(collect).reverse();
    for (const [index, end] of ends.entries())
      for (const part of [written[index].subarray(0, 7), written[index].subarray(7)]) end.write(part);
    await run(() => read.every((soFar, index) => soFar().length >= written[index].length));
    expect(read.map((soFar, index) => soFar().equals(written[index]))).toEqual([true, true]);
  };
  await fc.assert(fc.asyncProperty(fc.nat(), fc.constantFrom(0, 0.01, 0.1, 0.3), holds), quick(30));
});

test.for([
  ['nothing goes wrong', [1], 0, 500],
  ['one is a little late', [2], 1, 500],
  ['one is lost', [], 1, 500],
])(
  'when %s, few chunks are sent again and no timeout is waited for',
  async ([, fate, mostResent, mostMs]) => {
    let sent = 0;
    const { ends, run } = pair(({ type }) => (type === 'data' && ++sent === 6 ? fate : [1]));
    const read = collect(ends[1]);
    ends[0].write(Buffer.alloc(19 * 32));
    expect(await run(() => read().length === 19 * 32)).toBeLessThan(mostMs);
    await run(() => false, 10_000);
    expect(ends[0].resentChunks).toBeLessThanOrEqual(mostResent);
  },
);

test('a reader that pauses holds up the writer, and both go on even if the ack that says so is lost', async () => {
  let cut = false;
  const { ends, run } = pair(() => (cut ? [] : [1]));
  const [writer, reader] = ends;
  let written = false;
  writer.write(Buffer.alloc(100_000), () => {
    written = true;
  });
  await run(() => written, 20_000);
  expect([written, reader.readableLength < reader.readableHighWaterMark + 20]).toEqual([false, true]);
  cut = true;
  reader.resume();
  await run(() => false, 100);
  cut = false;
  await run(() => written);
  expect(written).toBe(true);
});

test('a sender that ignores the window, or acknowledges what was never sent, gains nothing', () => {
  const sent = [];
  const channel = new ResendingChannel(
    20,
    (chunk) => sent.push(chunk),
    () => 0,
  );
  for (let sequence = 127; sequence >= 0; sequence--)
    channel.receive({ type: 'data', sequence, bytes: Uint8Array.of(1) });
  expect(channel.readableLength).toBe(MAX_FLIGHT);
  sent.length = 0;
  channel.write(Buffer.alloc(10_000));
  const flying = sent.length;
  channel.receive({ type: 'ack', next: flying + 1, held: 2 ** 32 - 1 });
  expect(sent).toHaveLength(flying);
});
