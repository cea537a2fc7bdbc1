/** The monitor on a mesh node that the test feeds by hand, on a clock that the test turns. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Sample, Snapshot } from '../../src/core/api/monitor.ts';
import { EPOCH_COUNT, epochAt, startOf, targetEpoch } from '../../src/core/clock/epoch.ts';
import { coverFrom } from '../../src/core/crypto/tree.ts';
import type { Lifetime } from '../../src/core/limits.ts';
import { encodeFrame, type Frame } from '../../src/core/mesh/frames.ts';
import { MeshNode } from '../../src/core/mesh/node.ts';
import { describeKeys } from '../../src/core/monitor/key-tree.ts';
import { KEPT_VOTES, Monitor, type Surroundings } from '../../src/core/monitor/monitor.ts';
import { SPANS, type Span } from '../../src/core/monitor/spans.ts';
import { systemDigest } from '../../src/main/node/system.ts';
import { quick, seededUniform } from '../support/seeded.ts';
import { junkPacket } from './puppet.ts';

class Bench {
  now = { system: startOf(1_000_000), monotonic: 0 };
  /** What each neighbour's clock is ahead by. */
  readonly clocks = new Map<number, () => number>();
  readonly node = new MeshNode(
    { voteRule: 'median', storeBytes: 2 ** 24, uniform: seededUniform('monitor'), digest: systemDigest },
    this.now,
  );
  readonly monitor = new Monitor(this.node, this.now);

  join(link: number, aheadMs: () => number = () => 0): void {
    this.node.handle({ type: 'linkUp', link, window: 2 ** 30 }, this.now);
    this.hear(link, { type: 'hello', version: 1, nonce: link });
    this.clocks.set(link, aheadMs);
  }

  hear(link: number, frame: Frame): void {
    this.node.handle({ type: 'received', link, bytes: encodeFrame(frame) }, this.now);
  }

  pass(seconds: number, packetsEachSecond = 0): void {
    for (let second = 0; second < seconds; second++) {
      this.now = { system: this.now.system + 1000, monotonic: this.now.monotonic + 1000 };
      for (const [link, ahead] of this.clocks) {
        this.hear(link, { type: 'clock', time: this.now.system + ahead() });
        // A link that reads nothing is dropped.
        this.node.handle({ type: 'sent', link, bytes: 0 }, this.now);
      }
      for (let sent = 0; sent < packetsEachSecond; sent++) {
        this.hear(1, { type: 'packet', packet: junkPacket(epochAt(this.now.system)) });
      }
      for (const output of this.node.handle({ type: 'tick' }, this.now)) {
        if (output.type === 'vote') this.monitor.recordVote(output.vote, this.now);
      }
      this.monitor.tick(this.#surroundings());
    }
  }

  get snapshot(): Snapshot {
    return this.monitor.snapshot(this.#surroundings());
  }

  series(span: Span): Sample[] {
    return this.monitor.series(span, this.now);
  }

  #surroundings(): Surroundings {
    const { clock, neighbours } = this.node;
    return {
      now: { ...this.now, mesh: clock.meshTime(this.now) },
      sync: neighbours.length === 0 ? 'alone' : clock.inSync ? 'inSync' : 'syncing',
      neighbours: neighbours.map(({ id }) => ({
        ...{ id, kind: 'tcp', address: '', ageMs: 0, signalDbm: null },
        clock: clock.reading(id)?.standing ?? 'unknown',
        clockOffsetMs: (clock.reading(id)?.offset ?? 0) - clock.offset,
      })),
      keys: null,
      backlog: null,
      battery: null,
    };
  }
}

const packetsIn = (samples: Sample[]): number =>
  samples.reduce((sum, { counts }) => sum + counts.packetsIn, 0);

describe('the series', () => {
  test('lose no packet at any span, and give the rate', () => {
    const bench = new Bench();
    bench.join(1);
    bench.pass(47, 3);
    expect(SPANS.map((span) => packetsIn(bench.series(span)))).toEqual([141, 141, 141]);
    expect(SPANS.map((span) => bench.series(span).length)).toEqual([47, 10, 2]);
    expect(bench.snapshot.traffic.rates.packetsIn).toBe(3);
    expect(bench.snapshot.neighbours[0]?.rates.packetsIn).toBe(3);
    bench.pass(5);
    expect(bench.snapshot.traffic.rates.packetsIn).toBe(0);
  });

  test('and the votes stay bounded over two hours', () => {
    const bench = new Bench();
    bench.join(1);
    bench.pass(7200);
    expect(SPANS.map((span) => bench.series(span).length)).toEqual([60, 120, 120]);
    expect(bench.snapshot.clock.votes).toHaveLength(KEPT_VOTES);
    expect(bench.snapshot.clock.votes[0]?.number).toBeGreaterThan(1000);
  });

  test('stay bounded while the system clock stands still', () => {
    const bench = new Bench();
    for (let tick = 0; tick < 500; tick++) {
      bench.now.system -= 1000;
      bench.pass(1);
    }
    expect(bench.series(60).length).toBe(120);
  });

  test('show a sleep as a gap, at once', () => {
    const bench = new Bench();
    bench.join(1);
    bench.pass(22, 1);
    const { epoch } = bench.snapshot;
    bench.now.system += 20 * 60_000;
    expect(bench.snapshot.epoch).toBe(epoch + 40);
    expect(bench.series(600)).toEqual([]);
    bench.pass(1);
    expect(bench.series(3600).map(({ afterGap, counts }) => [afterGap, counts.packetsIn])).toEqual([
      [false, 22],
      [true, 0],
    ]);
  });

  test('drop what lies ahead of a clock that was set back', () => {
    const bench = new Bench();
    bench.pass(40);
    bench.now.system -= 30_000;
    bench.pass(40);
    const times = bench.series(60).map(({ time }) => time);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  });
});

describe('the clock', () => {
  test('is timed from meeting a neighbour to agreeing with it', () => {
    const bench = new Bench();
    bench.pass(30);
    expect(bench.snapshot.clock).toMatchObject({ sync: 'alone', forMs: 30_000, tookMs: null });
    bench.join(1, () => 3_600_000);
    bench.pass(8);
    expect(bench.snapshot.clock).toMatchObject({ sync: 'syncing', tookMs: null });
    expect(bench.series(60).at(-1)?.offsetsMs).toEqual({});
    bench.clocks.set(1, () => 0);
    bench.pass(3);
    expect(bench.snapshot.clock).toMatchObject({ sync: 'inSync', forMs: 2000, tookMs: 8000 });
  });

  test('marks the ballots that agree with the result', () => {
    const bench = new Bench();
    const drawn = [
      { link: 1, offset: 9000 },
      { link: 2, offset: -400 },
      { link: 3, offset: 9300 },
    ] as const;
    bench.monitor.recordVote(
      { rule: 'paper', drawn: [...drawn], before: 0, adopted: 9000, reason: 'majority' },
      bench.now,
    );
    expect(bench.snapshot.clock.votes[0]?.drawn.map(({ agreed }) => agreed)).toEqual([true, false, true]);
  });

  test('names a split only for a different time that holds still for a minute', () => {
    const bench = new Bench();
    // So many agree that the two others never win a vote.
    for (let link = 1; link <= 200; link++) bench.join(link);
    bench.join(201, () => 45_000);
    bench.join(202, () => 45_000 + bench.now.monotonic);
    const split = (): number[] => bench.snapshot.neighbours.filter((each) => each.split).map(({ id }) => id);
    bench.pass(59);
    expect(split()).toEqual([]);
    bench.pass(3);
    expect(split()).toEqual([201]);
    bench.clocks.set(201, () => 0);
    bench.pass(1);
    expect(split()).toEqual([]);
  });
});

describe('the keys', () => {
  const moment = (mesh: number, offset = 0) => ({ mesh, system: mesh - offset, monotonic: 0 });
  const epochs = fc.integer({ min: 200, max: EPOCH_COUNT - 200 });

  test('are gone for whatever was sealed before the time shown, and not for what was sealed at it', () => {
    fc.assert(
      fc.property(epochs, fc.integer({ min: -600_000, max: 600_000 }), (oldestEpoch, offset) => {
        const now = moment(startOf(oldestEpoch + 1) + 1234, offset);
        const { safeBefore } = describeKeys({ oldestEpoch, erasedAt: null }, now);
        expect(safeBefore.map(({ lifetime }) => lifetime)).toEqual([60, 600, 3600]);
        for (const { lifetime, time } of safeBefore) {
          expect(targetEpoch(time + offset - 1, lifetime as Lifetime)).toBe(oldestEpoch - 1);
          expect(targetEpoch(time + offset, lifetime as Lifetime)).toBe(oldestEpoch);
        }
      }),
      quick(),
    );
  });

  test("are drawn as the ratchet's own cover", () => {
    fc.assert(
      fc.property(epochs, (oldestEpoch) => {
        const { tree, held } = describeKeys({ oldestEpoch, erasedAt: null }, moment(startOf(oldestEpoch)));
        const drawn = tree.flatMap(({ cells }) => cells).filter((cell) => cell === 'held');
        expect([held, drawn.length]).toEqual(Array(2).fill(coverFrom(oldestEpoch).length));
      }),
      quick(),
    );
  });

  test('show the present as still to derive under a held parent, and as erased when they are ahead', () => {
    const present = (oldestEpoch: number, epoch: number): unknown => {
      const { tree, aheadMs } = describeKeys({ oldestEpoch, erasedAt: null }, moment(startOf(epoch)));
      return [...tree.slice(-2).map(({ cells, current }) => cells[current]), aheadMs];
    };
    expect(present(69, 70)).toEqual(['opened', 'held', 0]);
    expect(present(63, 64)).toEqual(['held', 'derivable', 0]);
    expect(present(72, 70)).toEqual(['opened', 'erased', 60_000]);
  });
});
