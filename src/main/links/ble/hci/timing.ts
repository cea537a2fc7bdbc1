/** How often a connection's two ends meet: what FoSAM asks for, and what it agrees to. */
import { uint16 } from './packets.ts';

/** Intervals are in units of 1.25 ms, and the timeout in units of 10 ms. */
export interface Timing {
  minInterval: number;
  maxInterval: number;
  /** How many meetings the peripheral may skip. */
  latency: number;
  timeout: number;
}

export const INTERVAL_UNIT_MS = 1.25;
/** Every 15 to 30 ms, and 4 s of silence to lose the link. noble's 0.42 s would not survive a crowd. */
export const OUR_TIMING: Timing = { minInterval: 12, maxInterval: 24, latency: 0, timeout: 400 };
/** For a node's first links. A controller with few buffers sends only those at each meeting. */
export const BRISK_TIMING: Timing = { ...OUR_TIMING, maxInterval: 12 };
/** 125 ms, which Android asks for when it saves power. */
export const LONGEST_INTERVAL = 100;
/** 500 ms. Any longer between two meetings, and a buffer lent to the link is as good as lost. */
export const LONGEST_GAP = 400;
const SHORTEST_INTERVAL = 6;
/** What the specification allows at all, of an interval and of a timeout alike. */
const MOST_UNITS = 3_200;
const SHORTEST_TIMEOUT = 10;

export function encodeTiming({ minInterval, maxInterval, latency, timeout }: Timing): number[] {
  return [minInterval, maxInterval, latency, timeout].flatMap(uint16);
}

/** For a command, which adds how long a meeting may last: all of the interval, where noble allows 3.75 ms. */
export function timingParameters(timing: Timing): number[] {
  return [...encodeTiming(timing), ...uint16(0), ...uint16(2 * timing.maxInterval)];
}

/** What we grant of a peripheral's request, or null if it is invalid or too slow. */
export function grant(request: Buffer): Timing | null {
  if (request.length !== 8) return null;
  const [minInterval = 0, slowest = 0, latency = 0, timeout = 0] = [0, 2, 4, 6].map((at) =>
    request.readUInt16LE(at),
  );
  const maxInterval = Math.min(slowest, Math.max(minInterval, OUR_TIMING.maxInterval));
  const isValid =
    minInterval >= SHORTEST_INTERVAL &&
    minInterval <= slowest &&
    Math.max(slowest, timeout) <= MOST_UNITS &&
    timeout >= SHORTEST_TIMEOUT &&
    10 * timeout > 2 * (1 + latency) * slowest * INTERVAL_UNIT_MS;
  const isQuickEnough = maxInterval <= LONGEST_INTERVAL && (1 + latency) * maxInterval <= LONGEST_GAP;
  return isValid && isQuickEnough ? { minInterval, maxInterval, latency, timeout } : null;
}
