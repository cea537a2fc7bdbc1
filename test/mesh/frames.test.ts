import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeFrame, encodeFrame, FrameSplitter } from '../../src/core/mesh/frames.ts';
import { readId } from '../../src/core/mesh/packet-id.ts';
import { concat } from '../../src/core/util/bytes.ts';
import { quick } from '../support/seeded.ts';

const ids = fc.array(fc.uint8Array({ minLength: 16, maxLength: 16 }).map((bytes) => readId(bytes, 0)));
const u48 = fc.integer({ min: 0, max: 2 ** 48 - 1 });
const of = (type, fields) => fc.record({ type: fc.constant(type), ...fields }).map((frame) => ({ ...frame }));
const range = fc
  .tuple(u48, fc.integer({ min: 6, max: 11 }))
  .map(([start, digits]) => ({ digits, start: start - (start % 16 ** (12 - digits)) }));
const part = fc.oneof(
  fc.constantFrom('expired', { count: 0, fingerprint: new Uint8Array() }),
  fc
    .tuple(fc.integer({ min: 1, max: 254 }), fc.uint8Array({ minLength: 8, maxLength: 8 }))
    .map(([count, fingerprint]) => ({ count, fingerprint })),
);
const frame = fc.oneof(
  of('hello', { version: fc.nat(255), nonce: u48 }),
  of('clock', { time: u48 }),
  of('announce', { lane: fc.nat(1), ids }),
  of('request', { settled: fc.nat(65_535), ids }),
  of('packet', { packet: fc.uint8Array({ maxLength: 600 }) }),
  of('gone', { ids }),
  of('backlog', { lane: fc.nat(1), ids }),
  of('summary', { range, parts: fc.array(part, { minLength: 16, maxLength: 16 }) }),
  of('differ', { range, parts: fc.nat(65_535) }),
);

test('frames survive being cut anywhere', () => {
  fc.assert(
    fc.property(
      fc.array(frame),
      fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 }),
      (frames, sizes) => {
        const stream = concat(...frames.map(encodeFrame));
        const splitter = new FrameSplitter();
        const got = [];
        for (let at = 0, i = 0; at < stream.length; at += sizes[i++ % sizes.length]) {
          got.push(...splitter.push(stream.subarray(at, at + sizes[i % sizes.length])));
        }
        expect(got.map(decodeFrame)).toEqual(frames);
      },
    ),
    quick(),
  );
});

test('a length of nothing or past 32 KiB is refused from its two bytes alone', () => {
  const broken = (...chunks) => {
    const splitter = new FrameSplitter();
    for (const chunk of chunks) splitter.push(Uint8Array.from(chunk));
    return splitter.broken;
  };
  expect([broken([0x80, 0]), broken([0x80, 1]), broken([0x80], [1]), broken([0, 0])]).toEqual([
    false,
    true,
    true,
    true,
  ]);
});

test('a summary that is cut short, too long, or of no range that has parts is malformed', () => {
  const parts = Array(16).fill({ count: 1, fingerprint: new Uint8Array(8) });
  const summary = (start, digits) => encodeFrame({ type: 'summary', range: { start, digits }, parts });
  const good = summary(16 ** 6, 6);
  const bad = [
    good.subarray(0, -1),
    concat(good, Uint8Array.of(0)),
    summary(1, 6),
    summary(0, 5),
    summary(0, 12),
  ];
  expect(decodeFrame(good).type).toBe('summary');
  expect(new Set(bad.map(decodeFrame))).toEqual(new Set(['malformedFrame']));
});
