/** Events as noble and bleno know them. They are made here, so that neither parses what a stranger advertises. */
import { ADVERTISEMENT } from './dialects.ts';
import type { Advertisement, HciEvent } from './events.ts';
import { EVENT, event, LE_EVENT, STATUS, uint16 } from './packets.ts';
import { OUR_TIMING } from './timing.ts';

export function advertised({ device, dBm }: Advertisement): Buffer {
  return event(EVENT.le, [
    LE_EVENT.advertisement,
    1,
    0,
    ...device,
    ADVERTISEMENT.length,
    ...ADVERTISEMENT,
    dBm,
  ]);
}

export function connected({
  handle,
  role,
  device,
  interval,
}: Extract<HciEvent, { type: 'connected' }>): Buffer {
  const timing = [interval, OUR_TIMING.latency, OUR_TIMING.timeout].flatMap(uint16);
  return event(EVENT.le, [
    LE_EVENT.connected,
    STATUS.success,
    ...uint16(handle),
    Number(role === 'peripheral'),
    ...device,
    ...timing,
    0,
  ]);
}

/** noble takes a failure for its own dial's only if the other fields are zero. */
export function dialFailed(status: number): Buffer {
  return event(EVENT.le, [LE_EVENT.connected, status, ...new Array<number>(17).fill(0)]);
}

export function packetCompleted(handle: number): Buffer {
  return event(EVENT.packetsCompleted, [1, ...uint16(handle), ...uint16(1)]);
}
