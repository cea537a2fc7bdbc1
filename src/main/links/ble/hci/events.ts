/** The controller's events, decoded: Bluetooth Core, Vol 4, Part E, 7.7. */
import type { Phy } from '../../../../core/api/radio.ts';
import { EVENT, handleAt, LE_EVENT, type Role, STATUS } from './packets.ts';

/** A device on the air: the type of its address (1 byte), then the address (6). */
export type Device = Buffer;

export interface Advertisement {
  device: Device;
  data: Buffer;
  dBm: number;
  coded: boolean;
}

/** An `interval` is in units of 1.25 ms. */
export type HciEvent =
  | { type: 'answer' }
  | { type: 'hardwareError' }
  | { type: 'completed'; counts: { handle: number; count: number }[] }
  /** Only those that can be dialled. */
  | { type: 'advertisements'; heard: Advertisement[] }
  | { type: 'connected'; handle: number; role: Role; device: Device; interval: number }
  | { type: 'dialFailed'; status: number }
  | { type: 'disconnected'; handle: number; reason: number }
  | LinkEvent;

export type LinkEvent =
  | { type: 'updated'; handle: number; interval: number }
  | { type: 'dataLength'; handle: number; bytes: number }
  | { type: 'phy'; handle: number; phy: Phy }
  | { type: 'keyRequest'; handle: number };

/** ADV_IND, and a scan response. */
const DIALLABLE_TYPES: readonly number[] = [0, 4];
const CONNECTABLE_BIT = 1;

export function phyNumbered(number: number): Phy {
  return number === 3 ? 'coded' : number === 2 ? '2M' : '1M';
}

/** Takes an H4 packet. Null for an event that is cut short, or of no interest. */
export function decodeEvent(packet: Buffer): HciEvent | null {
  const body = packet.subarray(3);
  switch (packet[1]) {
    case EVENT.commandComplete:
      return body.length >= 3 ? { type: 'answer' } : null;
    case EVENT.commandStatus:
      return body.length >= 4 ? { type: 'answer' } : null;
    case EVENT.hardwareError:
      return { type: 'hardwareError' };
    case EVENT.packetsCompleted:
      return { type: 'completed', counts: completions(body.subarray(1)) };
    case EVENT.disconnected:
      if (body.length < 4 || body[0] !== STATUS.success) return null;
      return { type: 'disconnected', handle: handleAt(body, 1), reason: body.readUInt8(3) };
    case EVENT.le:
      return decodeLeEvent(body[0], body.subarray(1));
    default:
      return null;
  }
}

function decodeLeEvent(code: number | undefined, body: Buffer): HciEvent | null {
  const succeeded = body[0] === STATUS.success;
  switch (code) {
    case LE_EVENT.connected:
      return connection(body, 11);
    case LE_EVENT.enhancedConnected:
      return connection(body, 23);
    case LE_EVENT.advertisement:
      return { type: 'advertisements', heard: legacyReports(body.subarray(1)) };
    case LE_EVENT.extendedAdvertisement:
      return { type: 'advertisements', heard: extendedReports(body.subarray(1)) };
    case LE_EVENT.updated:
      if (body.length < 5 || !succeeded) return null;
      return { type: 'updated', handle: handleAt(body, 1), interval: body.readUInt16LE(3) };
    case LE_EVENT.dataLength:
      return body.length < 4
        ? null
        : { type: 'dataLength', handle: handleAt(body, 0), bytes: body.readUInt16LE(2) };
    case LE_EVENT.phy:
      if (body.length < 4 || !succeeded) return null;
      return { type: 'phy', handle: handleAt(body, 1), phy: phyNumbered(body.readUInt8(3)) };
    case LE_EVENT.keyRequest:
      return body.length < 2 ? null : { type: 'keyRequest', handle: handleAt(body, 0) };
    default:
      return null;
  }
}

function completions(list: Buffer): { handle: number; count: number }[] {
  return Array.from({ length: list.length >> 2 }, (_, index) => ({
    handle: handleAt(list, 4 * index),
    count: list.readUInt16LE(4 * index + 2),
  }));
}

function connection(body: Buffer, intervalAt: number): HciEvent | null {
  const [status] = body;
  if (status) return { type: 'dialFailed', status };
  if (body.length < intervalAt + 2) return null;
  return {
    type: 'connected',
    handle: handleAt(body, 1),
    role: body[3] === 0 ? 'central' : 'peripheral',
    device: body.subarray(4, 11),
    interval: body.readUInt16LE(intervalAt),
  };
}

/** Each is: type (1), device (7), length (1), data, strength (1). */
function legacyReports(list: Buffer): Advertisement[] {
  const heard: Advertisement[] = [];
  for (let rest = list; rest.length >= 10 + (rest[8] ?? 0); ) {
    const end = 9 + rest.readUInt8(8);
    if (DIALLABLE_TYPES.includes(rest.readUInt8(0)))
      heard.push({
        device: rest.subarray(1, 8),
        data: rest.subarray(9, end),
        dBm: rest.readInt8(end),
        coded: false,
      });
    rest = rest.subarray(end + 1);
  }
  return heard;
}

/** Each is: properties (2), device (7), primary PHY (1), 3 more, strength (1), 9 more, length (1), data. */
function extendedReports(list: Buffer): Advertisement[] {
  const heard: Advertisement[] = [];
  for (let rest = list; rest.length >= 24 + (rest[23] ?? 0); ) {
    const end = 24 + rest.readUInt8(23);
    const coded = phyNumbered(rest.readUInt8(9)) === 'coded';
    if (rest.readUInt8(0) & CONNECTABLE_BIT)
      heard.push({
        device: rest.subarray(2, 9),
        data: rest.subarray(24, end),
        dBm: rest.readInt8(13),
        coded,
      });
    rest = rest.subarray(end);
  }
  return heard;
}
