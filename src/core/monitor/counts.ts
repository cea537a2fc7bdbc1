/** Arithmetic on sets of named counters. */
import type { Counts } from '../api/monitor.ts';
import type { Traffic } from '../mesh/traffic.ts';

type Counters = Record<string, number>;

/** Field by field, so that a counter added to `Traffic` reaches no export until someone has thought about it. */
export function countsOf(traffic: Traffic): Counts {
  return {
    packetsIn: traffic.packetsIn,
    packetsOut: traffic.packetsOut,
    bytesIn: traffic.bytesIn,
    bytesOut: traffic.bytesOut,
    payloadIn: traffic.payloadIn,
    payloadOut: traffic.payloadOut,
    new: traffic.new,
    duplicate: traffic.duplicate,
    expired: traffic.expired,
    slots: traffic.slots,
    dropped: Object.values(traffic.drops).reduce((sum, count) => sum + count, 0),
  };
}

export function plus<Set extends Counters>(a: Set, b: Set): Set {
  return combine(a, b, 1);
}

export function minus<Set extends Counters>(a: Set, b: Set): Set {
  return combine(a, b, -1);
}

function combine<Set extends Counters>(a: Set, b: Set, sign: 1 | -1): Set {
  const result: Counters = { ...a };
  for (const [name, count] of Object.entries(b)) result[name] = (result[name] ?? 0) + sign * count;
  return result as Set;
}
