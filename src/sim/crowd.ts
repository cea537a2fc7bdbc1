/** Builds the devices of a scenario: users first, some of them liars, then the relays. */
import type { Point, Scenario } from '../core/api/simulator.ts';
import type { Digest } from '../core/mesh/packet-id.ts';
import { Device } from './device.ts';
import type { EventQueue } from './event-queue.ts';
import { Liar } from './liar.ts';
import type { Movement } from './movement/movement.ts';
import { placeRelays } from './movement/relays.ts';
import { eitherWay, shuffled, stream } from './prng.ts';
import type { Station } from './reach.ts';

export function buildCrowd(
  scenario: Scenario,
  movement: Movement,
  queue: EventQueue,
  digest: Digest,
): Station[] {
  const { seed, range, links, relayRange, relayLinks } = scenario;
  const relayAt: Point[] = [
    ...scenario.relayAt,
    ...placeRelays(scenario.relays, movement.samplePositions ?? []),
  ];
  const radios = [
    ...movement.spots.map((spot) => ({
      spot,
      range,
      slots: links || Number.POSITIVE_INFINITY,
      relay: false,
    })),
    ...relayAt.map((at) => ({
      spot: { ...at, present: true },
      range: relayRange,
      slots: relayLinks,
      relay: true,
    })),
  ];
  const clocks = stream(seed, 'clocks');
  const stations = radios.map((radio, index) => {
    const skew = eitherWay(scenario.clockSpread, clocks) + (movement.ahead?.has(index) ? scenario.gap : 0);
    const options = { voteRule: scenario.vote, uniform: stream(seed, `node/${index}`), digest };
    return { device: new Device(index, Math.round(1000 * skew), queue, options), ...radio };
  });
  const users = stations.filter(({ relay }) => !relay);
  const liars = Math.min(Math.round(scenario.attackers * users.length), users.length - 1);
  for (const { device } of shuffled(users, stream(seed, 'liars')).slice(0, liars)) {
    device.liar = new Liar(scenario, device.index);
  }
  return stations;
}
