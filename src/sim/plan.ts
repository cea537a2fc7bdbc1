/** Turns a scenario into its movement, or refuses one that makes no sense or cannot fit in memory. */
import { PARAMETERS, type Scenario } from '../core/api/simulator.ts';
import { Refusal } from '../core/util/refusal.ts';
import { convergingCrowd } from './movement/converging.ts';
import type { Movement } from './movement/movement.ts';
import { replay } from './movement/replay.ts';
import { splitCrowd } from './movement/split.ts';
import { staticCrowd } from './movement/static.ts';
import type { TraceFile } from './trace/lines.ts';

const CROWDS = { static: staticCrowd, converging: convergingCrowd, split: splitCrowd };
/** At about 250 bytes each, these fill 3 GiB. */
const MAX_COPIES = 12_000_000;
/** At about 2 KiB each. */
const MAX_LINK_ENDS = 1_000_000;
const SHORTEST_INTERVAL = 0.01;

export function plan(scenario: Scenario, trace: TraceFile | undefined): Movement {
  const movement = movementOf(scenario, trace);
  if (!movement.samplePositions && scenario.relays + scenario.relayAt.length > 0) {
    throw new Refusal(
      'relaysNeedPositions',
      'A contact trace has no positions, so it has no place for relays.',
    );
  }
  checkSize(scenario, movement);
  return movement;
}

function movementOf(scenario: Scenario, trace: TraceFile | undefined): Movement {
  if (scenario.model !== 'trace') {
    // By default, a longer lifetime leaves as much time for the messages that count.
    const duration =
      scenario.duration ?? PARAMETERS.duration.default + Math.max(scenario.lifetime, scenario.tail) - 60;
    return CROWDS[scenario.model](scenario, duration);
  }
  if (!trace) throw new Refusal('traceMissing', 'The trace model needs a trace file.');
  return replay(trace, scenario);
}

function checkSize(scenario: Scenario, movement: Movement): void {
  const { model, interval, lifetime, links, range, density, untilConfirmed, leadIn, tail } = scenario;
  const users = movement.spots.length;
  if (interval > 0 && interval < SHORTEST_INTERVAL) {
    throw new Refusal('intervalTooShort', `The interval must be 0, or at least ${SHORTEST_INTERVAL} s.`);
  }
  if (leadIn + tail >= movement.duration) {
    throw new Refusal(
      'tailTooLong',
      `Nobody would write: ${leadIn > 0 ? 'the lead-in and the tail together' : 'the tail'} must be shorter than the run's ${movement.duration} s.`,
    );
  }
  const held = users * Math.min(lifetime, movement.duration);
  // Slots come about once a minute each, until a crowd makes four a second, and never under once in ten minutes.
  const slotCopies = untilConfirmed ? held * Math.max(Math.min(users / 60, 4), users / 600) : 0;
  if (slotCopies >= MAX_COPIES) {
    throw new Refusal(
      'tooMuchTraffic',
      `The slots of ${users} users would not fit in memory: shorten the lifetime.`,
    );
  }
  const copies = interval > 0 ? (held * users) / interval : 0;
  if (copies + slotCopies > MAX_COPIES) {
    const needed = Math.ceil((interval * copies) / (MAX_COPIES - slotCopies));
    throw new Refusal(
      'tooMuchTraffic',
      `${users} users would hold more packets than fit in memory: set the interval to ${needed} s or more, or to 0 for clocks only.`,
    );
  }
  const neighbours = Math.min(links || users, Math.PI * range ** 2 * density);
  if (model !== 'trace' && users * Math.min(neighbours, users) > MAX_LINK_ENDS) {
    throw new Refusal(
      'tooManyLinks',
      `${users} users would have more links than fit in memory: allow each fewer.`,
    );
  }
}
