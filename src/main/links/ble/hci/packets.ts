/** The little of HCI that sharing a controller takes: Bluetooth Core, Vol 4, Parts A and E. */
import { Unavailable } from '../messages.ts';

export const H4 = { command: 1, acl: 2, event: 4 } as const;

export const EVENT = {
  disconnected: 0x05,
  commandComplete: 0x0e,
  commandStatus: 0x0f,
  hardwareError: 0x10,
  packetsCompleted: 0x13,
  le: 0x3e,
} as const;

export const LE_EVENT = {
  connected: 0x01,
  advertisement: 0x02,
  updated: 0x03,
  keyRequest: 0x05,
  dataLength: 0x07,
  enhancedConnected: 0x0a,
  phy: 0x0c,
  extendedAdvertisement: 0x0d,
} as const;

export const OPCODE = {
  disconnect: 0x0406,
  setEventMask: 0x0c01,
  reset: 0x0c03,
  readLeHostSupport: 0x0c6c,
  writeLeHostSupport: 0x0c6d,
  readVersion: 0x1001,
  readBufferSize: 0x1005,
  readAddress: 0x1009,
  readRssi: 0x1405,
  setLeEventMask: 0x2001,
  readLeBufferSize: 0x2002,
  readLeFeatures: 0x2003,
  setRandomAddress: 0x2005,
  setAdvertisingParameters: 0x2006,
  readAdvertisingPower: 0x2007,
  setAdvertisingData: 0x2008,
  setScanResponse: 0x2009,
  enableAdvertising: 0x200a,
  setScanParameters: 0x200b,
  enableScanning: 0x200c,
  connect: 0x200d,
  cancelConnect: 0x200e,
  updateConnection: 0x2013,
  refuseKey: 0x201b,
  readStates: 0x201c,
  setDataLength: 0x2022,
  writeDefaultDataLength: 0x2024,
  readMaxDataLength: 0x202f,
  readPhy: 0x2030,
  setDefaultPhy: 0x2031,
  setPhy: 0x2032,
  setAddressOfSet: 0x2035,
  setExtendedAdvertisingParameters: 0x2036,
  setExtendedAdvertisingData: 0x2037,
  enableExtendedAdvertising: 0x2039,
  setExtendedScanParameters: 0x2041,
  enableExtendedScanning: 0x2042,
  extendedConnect: 0x2043,
  zephyrWritePower: 0xfc0e,
} as const;

export const STATUS = {
  success: 0x00,
  outOfMemory: 0x07,
  timedOut: 0x08,
  tooManyConnections: 0x09,
  disallowed: 0x0c,
  limitedResources: 0x0d,
  invalidParameters: 0x12,
  userHungUp: 0x13,
  linkLayerTimedOut: 0x22,
  unknownSet: 0x42,
} as const;

/** In a mask of PHYs. */
export const PHY_BIT = { '1M': 1, '2M': 2, coded: 4 } as const;

/** The most that any result here takes. */
const RESULT_BYTES = 16;

export type Role = 'central' | 'peripheral';

/** Gives a command, and resolves with `resultOf` its answer. */
export type Ask = (opcode: number, parameters?: ArrayLike<number>) => Promise<Buffer>;

export function command(opcode: number, parameters: ArrayLike<number> = []): Buffer {
  return Buffer.from([H4.command, ...uint16(opcode), parameters.length, ...Array.from(parameters)]);
}

export function event(code: number, parameters: readonly number[]): Buffer {
  return Buffer.from([H4.event, code, parameters.length, ...parameters]);
}

export function commandComplete(opcode: number, result: readonly number[]): Buffer {
  return event(EVENT.commandComplete, [1, ...uint16(opcode), ...result]);
}

/** The status and the return values. A controller may leave the values out after an error, so zeros fill up. */
export function resultOf(answer: Buffer): Buffer {
  const result = answer[1] === EVENT.commandComplete ? answer.subarray(6) : answer.subarray(3, 4);
  return Buffer.concat([result], RESULT_BYTES);
}

export async function statusOf(result: Promise<Buffer>): Promise<number> {
  return (await result).readUInt8(0);
}

/** For a command without which the controller is of no use. */
export async function demand(asked: Promise<Buffer>): Promise<Buffer> {
  const result = await asked;
  if (result[0] !== STATUS.success) throw new Unavailable('unsupported');
  return result;
}

/** As people write it. HCI has the least significant byte first. */
export function addressText(address: Uint8Array): string {
  return [...address]
    .map((byte) => byte.toString(16).padStart(2, '0'))
    .reverse()
    .join(':');
}

export function uint16(value: number): [number, number] {
  return [value & 0xff, value >> 8];
}

export function handleAt(packet: Buffer, offset: number): number {
  return packet.readUInt16LE(offset) & 0x0fff;
}

/** Returns the function to feed a controller's bytes to. */
export function splitPackets(onPacket: (packet: Buffer) => void): (bytes: Buffer) => void {
  let held: Buffer = Buffer.alloc(0);
  return (bytes) => {
    held = Buffer.concat([held, bytes]);
    for (let length = lengthOf(held); length <= held.length; length = lengthOf(held)) {
      const packet = held.subarray(0, length);
      held = held.subarray(length);
      onPacket(packet);
    }
  };
}

function lengthOf(bytes: Buffer): number {
  if (bytes.length < 3) return Number.POSITIVE_INFINITY;
  if (bytes[0] === H4.event) return 3 + bytes.readUInt8(2);
  // H4 has no way to find the start of a packet again.
  if (bytes[0] !== H4.acl) throw new Unavailable('failed');
  return bytes.length < 5 ? Number.POSITIVE_INFINITY : 5 + bytes.readUInt16LE(3);
}
